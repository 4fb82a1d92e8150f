/** From the text of an expression to its tree, by precedence climbing. */

import { ellipsis, tclError, unitsWithin, type Completion } from '../runtime/completion.ts';
import { parseBooleanWord, parseNumber } from '../runtime/values/number.ts';
import { isNameCharacter, Parser, SyntaxFault, TOO_NESTED, type Part } from './parser.ts';

export type Expression =
  /** A number, a string, a variable or a command. */
  | { readonly kind: 'operand'; readonly parts: readonly Part[] }
  /** A value that is already on the stack, at this depth. */
  | { readonly kind: 'stacked'; readonly depth: number }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] };

export class ExpressionFault {
  constructor(
    readonly message: string,
    readonly offset: number,
    private readonly detail: string,
    private readonly errorCode: readonly string[],
    private readonly expression: string,
  ) {}

  toError(): Completion {
    const error = tclError(this.message + this.detail, ...this.errorCode);
    return error.addTrace(`(parsing expression "${shorten(this.expression)}")`);
  }
}

const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== != eq ne in ni', '< > <= >=', '<< >>', '+ -', '* / %', '**'].flatMap(
    (operators, level) => operators.split(' ').map((operator): [string, number] => [operator, level + 1]),
  ),
);

/** The operators and brackets that start with each character, the longer first. */
const OPERATORS: (string[] | undefined)[] = [];
for (const operator of [...PRECEDENCE.keys(), '~', '!', '?', ':', '(', ')', ',']) {
  const group = (OPERATORS[operator.charCodeAt(0)] ??= []);
  if (operator.length > 1) group.unshift(operator);
  else group.push(operator);
}

const NUMBER =
  /0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan(?:\([\da-f ]+\))?/iy;
const SHOWN = 25;

/** Most numbers are a few digits, which need no regular expression. */
function numberEnd(source: string, start: number): number {
  let end = start;
  while (end < source.length && source.charCodeAt(end) >= 48 && source.charCodeAt(end) <= 57) end++;
  if (end > start && (end === source.length || ' )+-*/}'.includes(source[end]))) return end;
  NUMBER.lastIndex = start;
  return NUMBER.test(source) ? NUMBER.lastIndex : start;
}

function shorten(text: string): string {
  return unitsWithin(SHOWN - 1, text) === text.length ? text : ellipsis(text, SHOWN - 3);
}

function shortenStart(text: string): string {
  if (unitsWithin(SHOWN - 1, text) === text.length) return text;
  return `...${text.slice(-unitsWithin(SHOWN - 3, text.slice(-SHOWN).split('').reverse()))}`;
}

const OPERAND = 'operand';
const FUNCTION = 'function';
const END = 'end';

class ExpressionParser {
  private readonly start: number;
  /** An operator or a bracket as written, or one of the three kinds above. */
  private token = '';
  private tokenStart = 0;
  private previous = '';
  /** The operand, unless it is still to be read: a misplaced one is reported without looking inside it. */
  private literal: string | undefined = undefined;

  constructor(private readonly cursor: Parser) {
    this.start = cursor.at;
  }

  parse(): Expression {
    try {
      this.advance();
      const tree = this.conditional();
      if (this.token !== END) throw this.unexpected();
      return tree;
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      if (fault.message === TOO_NESTED)
        throw new ExpressionFault(TOO_NESTED, fault.offset, '', ['TCL', 'LIMIT', 'STACK'], '');
      this.tokenStart = fault.offset;
      this.cursor.at = fault.offset + (fault.incomplete ? 1 : 0);
      throw this.fault(fault.message, fault.incomplete ? 'UNBALANCED' : '');
    }
  }

  private conditional(): Expression {
    this.cursor.enter();
    let tree = this.binary(1);
    if (this.token === '?') {
      this.advance();
      const yes = this.conditional();
      if (!this.accept(':')) {
        throw [END, ')', ','].includes(this.token)
          ? this.fault('missing operator ":" at _@_', 'MISSING')
          : this.unexpected();
      }
      tree = { kind: 'choice', test: tree, yes, no: this.conditional() };
    }
    this.cursor.leave();
    return tree;
  }

  private binary(lowest: number): Expression {
    let left = this.unary();
    for (;;) {
      const operator = this.token;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) return left;
      this.advance();
      const right =
        operator === '**' ? this.nested(() => this.binary(precedence)) : this.binary(precedence + 1);
      left = { kind: 'binary', operator, left, right };
    }
  }

  private nested(parse: () => Expression): Expression {
    this.cursor.enter();
    const tree = parse();
    this.cursor.leave();
    return tree;
  }

  private unary(): Expression {
    const token = this.token;
    if (token === OPERAND) {
      const parts = this.literal === undefined ? this.substitution() : [this.literal];
      this.advance();
      return { kind: 'operand', parts };
    }
    if (token === FUNCTION) return this.call();
    if (token === '-' || token === '+' || token === '~' || token === '!') {
      this.advance();
      return { kind: 'unary', operator: token, operand: this.nested(() => this.unary()) };
    }
    if (!this.accept('(')) throw this.missingOperand();
    const tree = this.conditional();
    this.close();
    return tree;
  }

  private substitution(): Part[] {
    const { cursor } = this;
    const opener = cursor.source[cursor.at];
    if (opener === '"') return cursor.quoted();
    return [opener === '$' ? cursor.variable() : opener === '[' ? cursor.bracketed() : cursor.braced()];
  }

  private call(): Expression {
    const name = this.literal as string;
    const args: Expression[] = [];
    this.advance();
    this.advance();
    if (this.token === ',') throw this.fault('missing function argument at _@_', 'UNBALANCED');
    if (this.token !== ')') {
      do args.push(this.conditional());
      while (this.accept(','));
    }
    this.close();
    return { kind: 'call', name, args };
  }

  private close(): void {
    if (this.token === END) throw this.fault('unbalanced open paren', 'UNBALANCED');
    if (!this.accept(')')) throw this.unexpected();
  }

  private accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private missingOperand(): ExpressionFault {
    const { previous, token } = this;
    if (previous === '' && token === END) return this.fault('empty expression', 'EMPTY');
    if (previous === '' && token === ')') return this.fault('unbalanced close paren', 'UNBALANCED');
    if (previous === '(' && token === ')') return this.fault('empty subexpression at _@_', 'EMPTY');
    if (previous === '(' && token === END) return this.fault('unbalanced open paren', 'UNBALANCED');
    const inArguments = previous === ',' && (token === ')' || token === END);
    return this.fault(`missing ${inArguments ? 'function argument' : 'operand'} at _@_`, 'MISSING');
  }

  /** The fault for a token that follows a whole operand and is not an operator. */
  private unexpected(): ExpressionFault {
    if (this.token === ')') return this.fault('unbalanced close paren', 'UNBALANCED');
    if (this.token === ',') return this.fault('unexpected "," outside function argument list', 'SURPRISE');
    if (!this.accept(':')) return this.fault('missing operator at _@_', 'MISSING');
    this.conditional();
    return this.fault('unexpected operator ":" without preceding "?"', 'SURPRISE');
  }

  private skipSpace(): void {
    const { cursor } = this;
    for (let code = cursor.peek(); ; code = cursor.peek()) {
      if (code === 32 || (code >= 9 && code <= 13) || cursor.atContinuation()) cursor.at++;
      else return;
    }
  }

  private advance(): void {
    const { cursor } = this;
    this.skipSpace();
    this.previous = this.token;
    this.tokenStart = cursor.at;
    this.literal = undefined;
    this.token = cursor.at < cursor.end ? this.scan() : END;
  }

  private scan(): string {
    const { cursor } = this;
    const first = cursor.source[cursor.at];
    if (first === '[' || first === '"' || first === '{' || (first === '$' && cursor.atVariable()))
      return OPERAND;
    const operator = this.operatorAt(cursor.at);
    if (operator !== undefined) {
      cursor.at += operator.length;
      return operator;
    }
    if (this.scanNumber()) return OPERAND;
    if (first !== '_' && isNameCharacter(cursor.peek())) return this.scanWord();
    cursor.at++;
    if (first === '=') throw this.fault('incomplete operator "="', 'PARTOP');
    throw this.fault(`invalid character "${first}"`, 'BADCHAR');
  }

  private operatorAt(at: number): string | undefined {
    const { source, end } = this.cursor;
    const code = source.charCodeAt(at);
    const group = code < OPERATORS.length ? OPERATORS[code] : undefined;
    if (group === undefined) return undefined;
    for (const operator of group) {
      if (operator.length === 1) return operator;
      if (at + 1 === end || source.charCodeAt(at + 1) !== operator.charCodeAt(1)) continue;
      return isNameCharacter(code) && at + 2 < end && /[a-z]/i.test(source[at + 2]) ? undefined : operator;
    }
    return undefined;
  }

  private scanNumber(): boolean {
    const { cursor } = this;
    const end = Math.min(numberEnd(cursor.source, cursor.at), cursor.end);
    if (end === cursor.at) return false;
    const text = cursor.source.slice(cursor.at, end);
    if (parseNumber(text) === undefined) return false;
    // `1a` is one bad word, but `1eq1` and `1.0a` each begin with a number.
    const runsOn = end < cursor.end && isNameCharacter(cursor.source.charCodeAt(end));
    if (runsOn && /^\w+$/.test(text) && this.operatorAt(end) === undefined) return false;
    this.literal = text;
    cursor.at = end;
    return true;
  }

  private scanWord(): string {
    const { cursor } = this;
    while (isNameCharacter(cursor.peek())) cursor.at++;
    const word = (this.literal = cursor.source.slice(this.tokenStart, cursor.at));
    this.skipSpace();
    if (cursor.source[cursor.at] === '(' && cursor.at < cursor.end) return FUNCTION;
    if (parseBooleanWord(word) !== undefined) return OPERAND;
    cursor.at = this.tokenStart + word.length;
    const shown = shorten(word);
    const base = /^0b(?![01]+(?:[^\d]|$))/i.test(word)
      ? 'binary'
      : /^0(?:o(?![0-7]+(?:[^\d]|$))|[0-7]*[89])/i.test(word)
        ? 'octal'
        : '';
    const hint = base && ` (invalid ${base} number?)`;
    const advice = `;\nshould be "$${shown}" or "{${shown}}" or "${shown}(...)" or ...${hint}`;
    throw this.fault(
      `invalid bareword "${shown}"`,
      base ? `BADNUMBER ${base.toUpperCase()}` : 'BAREWORD',
      advice,
    );
  }

  /** A fault at the current token, with the text around it. */
  private fault(message: string, kind: string, advice = ''): ExpressionFault {
    const { source, end, at } = this.cursor;
    const marked = message.endsWith('_@_');
    const tokenEnd = marked ? this.tokenStart : at;
    const before = source.slice(this.start, this.tokenStart);
    const after = source.slice(tokenEnd, end);
    const context =
      shortenStart(before) +
      (marked ? '_@_' : shorten(source.slice(this.tokenStart, tokenEnd))) +
      shorten(after);
    const errorCode = kind === '' ? [] : ['TCL', 'PARSE', 'EXPR', ...kind.split(' ')];
    const detail = `\nin expression "${context}"${advice}`;
    return new ExpressionFault(message, this.tokenStart, detail, errorCode, source.slice(this.start, end));
  }
}

export function parseExpression(source: string, start: number, end: number): Expression | ExpressionFault {
  try {
    return new ExpressionParser(new Parser(source, start, end)).parse();
  } catch (fault) {
    if (fault instanceof ExpressionFault) return fault;
    throw fault;
  }
}
