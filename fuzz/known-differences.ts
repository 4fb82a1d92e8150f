/** The differences from tclsh that `docs/compatibility.md` explains. None of this affects comparing the tiers. */

/** Rubbed out of both sides before comparing. */
const REWRITES: readonly (readonly [RegExp, string])[] = [
  // tclsh picks between these two by the form that the value happened to be cached in.
  [/TCL VALUE (?:INTEGER|NUMBER)/g, 'TCL VALUE NUMBER'],
  // tclsh takes NaN for an integer that is too large.
  [/expected integer but got "-?NaN"/g, 'integer value too large to represent'],
  [/ARITH IOVERFLOW \{integer value too large to represent\}/g, 'TCL VALUE NUMBER'],
  // tclsh prints some powers of two with a digit too few.
  [/(\.\d{13})\d+(e[+-]\d+)/g, '$1$2'],
  // tclsh has one code where it compiles `info level`, and another where it does not.
  [/LOOKUP STACK_LEVEL/g, 'LOOKUP LEVEL'],
  // tclsh has another code where it compiles `lappend` of one item to what is not a list.
  [/((?:instead of space|in list)\} \{TCL) (?:WRITE VARNAME|VALUE LIST \w+)/g, '$1 VALUE LIST'],
  // The C library drops the zeros of `%#g` when rounding carries into an exponent.
  [/(%\S*#.* => .*\b1\.)0+(e\+)/gi, '$1$2'],
  // After some calls, tclsh names an alias's target in the alias's place.
  [/should be "alias/g, 'should be "leaf'],
  [/::oo::Obj\d+/g, '::oo::Obj'],
  // In tclsh a caught `break` may have the message of a read that failed quietly.
  [/^([34]) \{can't read "\S+": no such variable\}$/gm, '$1 {}'],
  // In tclsh a nested `lset` that fails may have lengthened the list.
  [/(why\] \$why \$v => 0 1 \{[^}]*\}).*/g, '$1'],
];

export function withoutKnownDifferences(text: string): string {
  return REWRITES.reduce(
    (rewritten, [pattern, replacement]) => rewritten.replace(pattern, replacement),
    text,
  );
}

/** Scripts that are not put to tclsh, because it has a fault there. */
const FAULTS_OF_TCLSH: readonly RegExp[] = [
  // A literal increment from 2^31 to 2^32 wraps round.
  /incr \S+ [+-]?(?:0x[89a-f][\da-f]{7}|[2-4]\d{9})\b/i,
  // Replacing a whole list does not check that it is one.
  /"lreplace \\".* (?:0|-\d+) end(?:\+\d+)? *"/,
  // In the body of a `dict` command of a safe interpreter, `lappend` fires a read trace.
  /^(?=[^]*trace add variable l read)[^]*\ndict (?:for|map|update|with) .*\n(?: .*\n)*? +lappend l /,
  // Uuencoded data that ends early, and base64 with padding too soon, are filled up with stray bits.
  /decode (?:uuencode +(?:-strict )?\\"|base64 +\\".*=)/,
  // `X0` uses up an argument.
  /binary format \\?\{.*X0/,
  // The last digit of a sine is the platform's.
  /\b(?:sin|cos|exp|log)\(/,
  // A power of 1, and a `?:` in parentheses, may keep the spelling of a number.
  /\*\* 1\b/,
  /"expr \\"[(+]*\(.* \? /,
  // A mapping's key may match the NUL that ends the string.
  /string map .*\\u0000/,
  // "next March" overwrites the month of a date.
  /clock scan \\?\{.*\d.*\b(?:next|last) (?:\d+ )?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i,
  // A short number ahead of a long one is taken for minutes, and no zone may follow an ISO date.
  /clock scan \\?\{(?:.* )?\d\d? (?:\d{3}|\+0100)|(?:2004-10-30|20041030) (?:UTC|EST|T)\b/,
  // Of two syntax errors in one expression, the other may be reported.
  /"expr \\"(?:.*\$(?![ab])|[^?\n]*:)/,
];

/** Whether the outermost operator of a braced expression is one of those that may keep a spelling. */
function mayKeepSpelling(script: string): boolean {
  return script
    .split('expr {(')
    .slice(1)
    .some((rest) => {
      for (let at = 0, depth = 1; depth > 0 && at < rest.length; at++) {
        if (rest[at] === '(') depth++;
        else if (rest[at] === ')') depth--;
        else if (depth === 1 && (rest.startsWith(' ? ', at) || rest.startsWith(' ** ', at))) return true;
      }
      return false;
    });
}

export function suitsTclsh(script: string): boolean {
  return !mayKeepSpelling(script) && !FAULTS_OF_TCLSH.some((pattern) => pattern.test(script));
}
