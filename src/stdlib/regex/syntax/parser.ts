/** From the text of a pattern, in any of its four flavours, to a tree. */

import { reserve } from '../../../runtime/meter.ts';
import { readBracket } from './brackets.ts';
import { badPattern } from './errors.ts';
import { readBackReference, readEscapedCharacter, shorthandClass } from './escapes.ts';
import { isDigit, isLetter, Option, Scanner, type Remark } from './scanner.ts';
import {
  assertion,
  backReference,
  characters,
  choice,
  group,
  lookahead,
  repeat,
  sequence,
  Trait,
} from './tree.ts';
import type { Constraint, Group, Node } from './tree.ts';

const MAX_BOUND = 255;
const MAX_NESTING = 500;
const MAX_SIZE = 200_000;
const NODE_BYTES = 100;

const CONSTRAINT_ESCAPES: Readonly<Record<string, Constraint>> = {
  A: 'textStart',
  Z: 'end',
  m: 'wordStart',
  M: 'wordEnd',
  y: 'wordEdge',
  Y: 'notWordEdge',
};

export interface Pattern {
  readonly root: Node;
  readonly groupCount: number;
  readonly ignoresCase: boolean;
  readonly remarks: ReadonlySet<Remark>;
}

/** `options` is a sum of `Option`s. */
export function parsePattern(text: string, options: number): Pattern {
  return new Parser(text, options).parse();
}

class Parser extends Scanner {
  private groupCount = 0;
  /** The groups that have been closed, by number. */
  private readonly groups: (Group | undefined)[] = [];
  private depth = 0;
  private atoms = 0;
  private inLookahead = false;

  parse(): Pattern {
    const root = this.readChoice();
    if (!this.ended) throw badPattern('EPAREN');
    if (root.size > MAX_SIZE) throw badPattern('ETOOBIG');
    const ignoresCase = (this.options & Option.NoCase) !== 0;
    return { root, groupCount: this.groupCount, ignoresCase, remarks: this.remarks };
  }

  private get basic(): boolean {
    return this.flavour === 'basic';
  }

  private readChoice(): Node {
    const branches = [this.readBranch()];
    while (this.take('|')) branches.push(this.readBranch());
    return branches.length === 1 ? branches[0] : choice(branches);
  }

  private readBranch(): Node {
    const items: Node[] = [];
    if (this.endsBranch()) this.note('UNSPEC');
    for (let first = true; !this.endsBranch(); first = false) {
      if (++this.atoms > MAX_SIZE) throw badPattern('ETOOBIG');
      reserve(NODE_BYTES);
      if (this.flavour === 'literal') items.push(this.literal(this.next().charCodeAt(0)));
      else items.push(this.readConstraint(first) ?? this.readQuantifier(this.readAtom(items)));
    }
    return sequence(items);
  }

  private endsBranch(): boolean {
    if (this.flavour === 'literal') return this.ended;
    this.skipComments();
    if (this.ended) return true;
    if (this.basic) return this.sees('\\)');
    return this.sees('|') || (this.sees(')') && (this.depth > 0 || this.flavour === 'advanced'));
  }

  private literal(code: number): Node {
    return characters(this.span(code));
  }

  private readConstraint(first: boolean): Node | undefined {
    const byLine = this.options & Option.LineAnchor;
    if ((first || !this.basic) && this.take('^')) {
      if (this.basic && this.depth > 0) this.note('UNSPEC');
      return assertion(byLine ? 'lineStart' : 'start');
    }
    if (this.takeDollar()) return assertion(byLine ? 'lineEnd' : 'end');
    if (this.take('[[:<:]]') || (this.basic && this.take('\\<'))) return this.unportable('wordStart');
    if (this.take('[[:>:]]') || (this.basic && this.take('\\>'))) return this.unportable('wordEnd');
    if (this.flavour !== 'advanced') return undefined;
    if (this.take('(?=')) return this.readLookahead(true);
    if (this.take('(?!')) return this.readLookahead(false);
    if (!this.sees('\\') || !(this.peek(1) in CONSTRAINT_ESCAPES)) return undefined;
    this.at++;
    return this.unportable(CONSTRAINT_ESCAPES[this.next()]);
  }

  /** In a basic pattern, `$` is special only at the end of the pattern or of a group. */
  private takeDollar(): boolean {
    const start = this.at;
    if (!this.take('$')) return false;
    if (this.basic && !this.endsBranch()) this.at = start;
    else if (this.basic && !this.ended) this.note('UNSPEC');
    return this.at > start;
  }

  private unportable(constraint: Constraint): Node {
    const node = assertion(constraint);
    this.note('NONPOSIX');
    if (node.traits & Trait.Words) this.note('LOCALE');
    return node;
  }

  private readLookahead(wanted: boolean): Node {
    this.note('NONPOSIX', 'LOOKAHEAD');
    const outer = this.inLookahead;
    this.inLookahead = true;
    const body = this.readParenthesized();
    this.inLookahead = outer;
    return lookahead(body, wanted);
  }

  private readParenthesized(): Node {
    if (++this.depth > MAX_NESTING) throw badPattern('ETOOBIG');
    const body = this.readChoice();
    if (!this.take(this.basic ? '\\)' : ')')) throw badPattern('EPAREN');
    this.depth--;
    return body;
  }

  private readGroup(): Node {
    if (this.flavour === 'advanced' && this.take('?:')) {
      this.note('NONPOSIX');
      return this.readParenthesized();
    }
    if (this.inLookahead) return this.readParenthesized();
    const index = ++this.groupCount;
    return (this.groups[index] = group(this.readParenthesized(), index));
  }

  /** `before` is the branch so far. */
  private readAtom(before: readonly Node[]): Node {
    const starIsPlain = this.basic && before.length <= 1 && before.every(isCaret);
    if (starIsPlain && this.take('*')) return this.literal(42);
    if (this.takeQuantifierSymbol() !== undefined) throw badPattern('BADRPT');
    if (this.take(this.basic ? '\\(' : '(')) return this.readGroup();
    const character = this.next();
    if (character === '.') return characters(this.allBut([]));
    if (character === '[') return characters(readBracket(this, this.groupCount));
    if (character === '\\') return this.flavour === 'advanced' ? this.readEscape() : this.readPosixEscape();
    if (character === '{' && !this.basic) this.note('BRACES', 'UNSPEC');
    if (character === ')' && !this.basic) this.note('PBOTCH');
    return this.literal(character.charCodeAt(0));
  }

  private readEscape(): Node {
    const letter = this.peek();
    const set = letter < '\x80' ? shorthandClass(this, letter.toLowerCase()) : undefined;
    if (set !== undefined) return characters(letter < 'a' ? this.allBut(set) : set);
    const index = readBackReference(this, this.groupCount);
    return index === undefined ? this.literal(readEscapedCharacter(this)) : this.referTo(index);
  }

  private readPosixEscape(): Node {
    if (this.ended) throw badPattern('EESCAPE');
    const character = this.next();
    if (this.basic && isDigit(character) && character !== '0') {
      this.note('BACKREF');
      return this.referTo(Number(character));
    }
    if (isLetter(character) || isDigit(character)) this.note('BSALNUM', 'UNSPEC');
    return this.literal(character.charCodeAt(0));
  }

  private referTo(index: number): Node {
    const target = this.groups[index];
    if (target === undefined || this.inLookahead) throw badPattern('ESUBREG');
    return backReference(target);
  }

  private takeQuantifierSymbol(): string | undefined {
    if (this.take('*')) return '*';
    if (this.basic) return this.take('\\{') ? '{' : undefined;
    if (this.sees('+') || this.sees('?')) return this.next();
    const start = this.at;
    if (!this.take('{')) return undefined;
    this.skipBlanks();
    if (isDigit(this.peek())) return '{';
    this.at = start;
    return undefined;
  }

  private readQuantifier(atom: Node): Node {
    this.skipComments();
    const symbol = this.takeQuantifierSymbol();
    if (symbol === undefined) return atom;
    if (symbol === '{') return this.readBounds(atom);
    return repeat(atom, symbol === '+' ? 1 : 0, symbol === '?' ? 1 : Infinity, this.readPreference());
  }

  private readPreference(): Trait {
    if (this.flavour !== 'advanced' || !this.take('?')) return Trait.Longest;
    this.note('NONPOSIX');
    return Trait.Shortest;
  }

  private readBounds(atom: Node): Node {
    this.note('BOUNDS');
    const min = this.readCount() ?? 0;
    const isRange = this.take(',');
    const max = isRange ? (this.readCount() ?? Infinity) : min;
    if (min > max || !this.take(this.basic ? '\\}' : '}')) throw badPattern('BADBR');
    const preference = this.readPreference();
    if (max === 0 && atom.kind === 'group') this.groups[atom.index] = undefined;
    return repeat(atom, min, max, isRange ? preference : Trait.None);
  }

  private readCount(): number | undefined {
    let count: number | undefined;
    for (this.skipBlanks(); isDigit(this.peek()); this.skipBlanks()) {
      count = (count ?? 0) * 10 + Number(this.next());
      if (count > MAX_BOUND && !this.ended) throw badPattern('BADBR');
    }
    if (this.ended) throw badPattern('EBRACE');
    return count;
  }
}

function isCaret(node: Node): boolean {
  return node.kind === 'assertion' && (node.constraint === 'start' || node.constraint === 'lineStart');
}
