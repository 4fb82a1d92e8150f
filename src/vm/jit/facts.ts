/** What is known of the variables of generated code at one place, which spares it a second guard. */

const enum Known {
  /** It holds a value. */
  Set = 1,
  /** That is its kind of number: a double that is not NaN in `fn`, and otherwise an integer. */
  Number = 2,
}

type Knowledge = ReadonlyMap<string, Known>;

/** `x !== x` may be asked of any value, so V8 boxes a double for it. */
export function isNotANumber(js: string): string {
  return `!(${js} >= ${js})`;
}

export class Facts {
  private known = new Map<string, Known>();
  /** For each label to come, what holds on all the ways there so far. */
  private readonly ahead = new Map<number, Knowledge>();

  isSet(variable: string): boolean {
    return this.known.has(variable);
  }

  isNumber(variable: string): boolean {
    return this.known.get(variable) === Known.Number;
  }

  noteSet(variable: string): void {
    this.known.set(variable, Known.Set);
  }

  noteNumber(variable: string): void {
    this.known.set(variable, Known.Number);
  }

  forget(variable: string): void {
    this.known.delete(variable);
  }

  clear(): void {
    this.known.clear();
  }

  /** What is known of the registers, and of the first `depth` items of the settled stack. */
  lasting(depth: number): Map<string, Known> {
    const lasting = new Map<string, Known>();
    this.known.forEach((known, variable) => {
      const isKept = variable[0] === 's' ? +variable.slice(1) < depth : 'rf'.includes(variable[0]);
      if (isKept) lasting.set(variable, known);
    });
    return lasting;
  }

  /** Statements that tell V8 which registers hold integers, so that it need not box them. */
  get hints(): string {
    const integers = [...this.known.keys()].filter((name) => name[0] === 'r' && this.isNumber(name));
    return integers.map((register) => `${register} = +${register}; `).join('');
  }

  /** Conditions under which what is known is untrue. */
  get doubts(): string[] {
    return [...this.known].map(([variable, known]) => {
      if (known === Known.Set) return `${variable} === undefined`;
      return variable[0] === 'f' ? isNotANumber(variable) : `typeof ${variable} !== 'number'`;
    });
  }

  /** Call before a jump forward, and before coming to a label from above. */
  carryTo(label: number, depth: number): void {
    const common = this.lasting(depth);
    const earlier = this.ahead.get(label) ?? common;
    common.forEach((known, variable) => {
      if (earlier.has(variable)) common.set(variable, Math.min(known, earlier.get(variable) as Known));
      else common.delete(variable);
    });
    this.ahead.set(label, common);
  }

  /** `throughout` holds all through the loop that the label is in, whether or not any path leads there. */
  arriveAt(label: number, throughout: Knowledge): void {
    this.known = new Map(this.ahead.get(label) ?? throughout);
  }

  /** Call when the registers have gone out of scope. */
  forgetAll(): void {
    this.clear();
    this.ahead.clear();
  }
}
