/**
 * JavaScript for variable access.
 *
 * Any callee may reach a proc's locals through `upvar`, so variables normally stay in the frame. A loop
 * that calls only pure procs has no such worry, and holds its scalars in *registers*: `rn` for slot n, or `fn` if
 * it is an unboxed double, where NaN means "no double yet". They go back to the frame however the loop ends.
 *
 * A frameless proc has registers too. Its other slots are `vn`: an array, an edited value, or the target of a link.
 * It makes only the accesses of `plain-access.ts`, and leaves any other to the VM.
 */

import { placeOfLiteral } from '../../compiler/names.ts';
import { nextPc, Op } from '../../compiler/opcodes.ts';
import type { Operation } from '../../runtime/commands/command.ts';
import type { Procedure } from '../../runtime/commands/procedure.ts';
import { directForm, type Edit } from '../../runtime/variables/access.ts';
import { Flag } from '../../runtime/variables/variable.ts';
import { Seen } from '../executable.ts';
import { sum } from './arithmetic.ts';
import type { Loop } from './cuts.ts';
import { isNotANumber } from './facts.ts';
import type { Registers } from './registers.ts';
import { Shortcuts } from './shortcuts.ts';
import { boxed, isA, isBoxedDouble, numeral, parsing, Type, type Writer } from './writer.ts';

function doubleOrNaN(js: string): string {
  return `(${isBoxedDouble(`(t = ${js})`)} ? t.value : ${numeral(NaN)})`;
}

/** The easy case of an access to the element in `u`, whose key is a literal. */
const ON_FIELDS: Readonly<Record<string, (operand: string, otherwise: string) => string>> = {
  loadElement: (_, otherwise) => `u.value ?? ${otherwise}`,
  borrowElement: (_, otherwise) => `u.value ?? borrowPlainly(u) ?? ${otherwise}`,
  storeElement: (value, otherwise) => `u.flags === 0 ? (u.value = ${value}) : ${otherwise}`,
  incrementElement: (amount, otherwise) => `incrementByPlainly(u, ${amount}) ?? ${otherwise}`,
};

/** Their plain forms answer for an unset variable too, so a slot that is bound by name must be looked up first. */
const EXISTENCE = ['isSet', 'hasElement'];

const WRITES = [Op.Store, Op.Increment, Op.IncrementBy];

export class VariableWriter {
  /** The locals that the function needs at hand. */
  readonly locals = new Set<number>();
  registers: Registers | undefined = undefined;
  /** Set when a store has shown that a register's type should change, so that another pass is needed. */
  retyped = false;

  /** The slots that some loop has been written to keep integers in. */
  private readonly trusted = new Set<number>();

  constructor(readonly writer: Writer) {}

  private variable(slot: number): string {
    const { writer } = this;
    const description = writer.code.bytecode.slots[slot];
    const { local, linked } = description;
    if (writer.frameless)
      return local ? `v${slot}` : `lastBoundPlainly(${writer.constant(description)}, namespace)`;
    if (!local) return `variables[${slot}].target`;
    this.locals.add(slot);
    return linked ? `v${slot}.target` : `v${slot}`;
  }

  /** In a frameless proc: what stands for a slot, if anything does. */
  private standIn(slot: number): string | undefined {
    const isUsed = this.writer.code.bytecode.slots[slot].local && this.registers?.used.has(slot);
    return this.register(slot) ?? (isUsed ? `v${slot}` : undefined);
  }

  /** Declares whatever stands for a slot, given the value that each starts with. */
  declarations(values: readonly string[]): string[] {
    return values.flatMap((value, slot) => this.declaration(slot, value) ?? []);
  }

  private declaration(slot: number, value: string): string | undefined {
    const name = this.standIn(slot);
    if (name?.startsWith('f')) return `${name} = ${numeral(NaN)}`;
    if (name === undefined || name === this.register(slot)) return name && `${name} = ${value}`;
    return `${name} = ${this.writer.code.bytecode.slots[slot].hasLink ? 'UNBOUND' : `new Variable(${value})`}`;
  }

  get packed(): string {
    return `[${this.writer.code.bytecode.slots.map((_, slot) => this.standIn(slot) ?? 'undefined').join(', ')}]`;
  }

  /** Until a local is set, the arguments may do. */
  get packedForCall(): string {
    const { parameters, variadic } = this.writer.code.kind as Procedure;
    const { written, used, held } = this.registers as Registers;
    const areArguments =
      written.size === 0 &&
      [...used].every((slot) => held.has(slot)) &&
      !variadic &&
      parameters.every(({ fallback }) => fallback === undefined);
    return areArguments ? 'args' : this.packed;
  }

  /** Makes an access in a frameless proc. */
  private plainly(js: string, keep: boolean): void {
    const { writer } = this;
    writer.line(`if ((t = ${writer.located(js)}) === undefined) ${writer.bail()}`);
    if (keep) writer.compute('t');
  }

  private register(slot: number): string | undefined {
    if (!this.registers?.held.has(slot)) return undefined;
    return `${this.registers.isDouble(slot) ? 'f' : 'r'}${slot}`;
  }

  /** When the registers must not be used: a double that passes through one is spelled anew, by `tcl_precision`. */
  get lossesOfSpelling(): string[] {
    const registers = this.registers as Registers;
    return [...registers.held].some((slot) => registers.isDouble(slot))
      ? ['doubleFormat.precision !== 0']
      : [];
  }

  openRegisters(registers: Registers, { head, back }: Loop): void {
    const { writer } = this;
    const { slots } = writer.code.bytecode;
    const { used, held } = (this.registers = registers);
    const claimed = `claim(frame, ${writer.constant([...new Set([...held, ...used])])}, ${held.size})`;
    const allOwn = [...used].every((slot) => slots[slot].local && !slots[slot].linked);
    // Plain locals cannot be one another, so their flags tell all. Arrays may hide traced elements.
    const unusual = [...used].map(
      (slot) => `${this.variable(slot)}.flags${held.has(slot) ? '' : ` & ~${Flag.Draft}`}`,
    );
    const suspect = allOwn ? `(${['0', ...unusual].join(' | ')}) !== 0 && ` : '';
    // On the way to an entry inside the loop, the frame is still as it was.
    const giveUp = `return entering ? TO_VM : leave(frame, ${head}, ${writer.saved()}, TO_VM);`;
    // A local that was not expected to be a link is not read through its target.
    const direct = [...held].filter((slot) => slots[slot].local && !slots[slot].linked);
    const isLink = direct.map((slot) => ` || ${this.variable(slot)}.flags !== 0`).join('');
    writer.line(
      `if (${[...this.lossesOfSpelling, `${suspect}(!${claimed}${isLink})`].join(' || ')}) { region.guardFailed(${back}); ${giveUp} }`,
    );
    for (const slot of held) {
      const value = `${this.variable(slot)}.value`;
      writer.line(`let ${this.register(slot)} = ${registers.isDouble(slot) ? doubleOrNaN(value) : value};`);
    }
    writer.line(`let at = ${head}, failed = -1;`);
    if (!registers.calls)
      writer.line(`const filled = meter.fuel; let ${(writer.fuel = 'fuel')} = filled | 0;`);
    writer.line('try { replay: {');
    writer.replays = true;
    writer.facts.clear();
    this.trusted.clear();
    writer.stored.clear();
    writer.wanted.clear();
  }

  closeRegisters({ head, back }: Loop): void {
    const { writer } = this;
    const deepest = Math.max(...writer.code.bytecode.depths.slice(head, back + 1));
    writer.line(`} ${writer.replay(deepest)} return TO_VM;`);
    writer.line('} finally {');
    for (const slot of this.registers?.written ?? []) {
      const register = this.register(slot);
      if (register?.startsWith('f')) writer.line(`storeDouble(${this.variable(slot)}, ${register});`);
      else if (register !== undefined) writer.line(`${this.variable(slot)}.value = ${register};`);
    }
    if (!this.registers?.calls) writer.line('meter.fuel -= filled - fuel;');
    writer.line('}');
    const { held, integers } = this.registers as Registers;
    for (const slot of held) {
      if (!writer.wanted.has(`r${slot}`) || integers.has(slot)) continue;
      integers.add(slot);
      this.retyped = true;
    }
    writer.fuel = 'meter.fuel';
    writer.facts.forgetAll();
    writer.replays = false;
    this.registers = undefined;
  }

  /** Checks once, ahead of the loop that has opened the registers, for the integers that it would check on each turn. */
  expectIntegers({ head }: Loop): void {
    const { writer } = this;
    const { integers, notAlwaysInteger } = this.registers as Registers;
    const mayBeTexts = writer.code.seen?.some((marks) => marks & Seen.NumberText);
    for (const slot of integers) {
      if (notAlwaysInteger.has(slot)) continue;
      if (mayBeTexts) writer.line(parsing({ js: `r${slot}` }));
      writer.facts.noteNumber(`r${slot}`);
    }
    const { doubts, hints } = writer.facts;
    const giveUp = `region.entryFailed(); return entering ? TO_VM : leave(frame, ${head}, ${writer.saved()}, TO_VM);`;
    if (doubts.length > 0) writer.line(`if (${doubts.join(' || ')}) { ${giveUp} } ${hints}`);
  }

  /** Call at the head of a loop, to forget what a turn may change. A double register stays a double. */
  expectTurns({ head, back }: Loop): void {
    const { facts, code } = this.writer;
    for (let pc = head; pc < back; pc = nextPc(code.ops, pc)) {
      const slot = code.ops[pc + 1];
      if (!WRITES.includes(code.ops[pc]) || !facts.isNumber(`r${slot}`)) continue;
      if (this.registers?.notAlwaysInteger.has(slot)) facts.noteSet(`r${slot}`);
      else this.trusted.add(slot);
    }
  }

  /** Call when a register is given what may be no integer. */
  private distrust(slot: number): void {
    this.registers?.notAlwaysInteger.add(slot);
    this.retyped ||= this.trusted.has(slot);
  }

  load(slot: number, borrows: boolean, slowly = `${borrows ? 'borrow' : 'load'}(frame, ${slot})`): void {
    const { writer } = this;
    const register = this.register(slot);
    if (register === undefined && writer.frameless)
      return this.plainly(
        `(u = ${this.variable(slot)}).value ?? ${borrows ? 'borrow' : 'load'}Plainly(u)`,
        true,
      );
    if (register === undefined) {
      const general = writer.inFrame(slowly);
      const variable = this.variable(slot);
      const js = borrows
        ? `(u = ${variable}).value ?? (u.flags === ${Flag.Draft} ? u.held : ${general})`
        : `${variable}.value ?? ${general}`;
      return writer.compute(js, Type.Any, variable);
    }
    const isDouble = register.startsWith('f');
    if (!isDouble) return writer.push({ js: register, type: Type.Any, mayBeUnset: !this.isParameter(slot) });
    if (!writer.facts.isNumber(register)) writer.line(`if (${isNotANumber(register)}) ${writer.bail()}`);
    writer.facts.noteNumber(register);
    writer.push({ js: register, type: Type.Double });
  }

  /** Only with a frame can a parameter have been unset. */
  private isParameter(slot: number): boolean {
    return this.writer.frameless && slot < (this.writer.code.kind as Procedure).parameters.length;
  }

  store(slot: number, keep: boolean): void {
    const { writer } = this;
    const value = writer.pop();
    const register = this.register(slot);
    if (register === undefined && writer.frameless) {
      const variable = `(t = ${boxed(value)}, u = ${this.variable(slot)})`;
      return this.plainly(`${variable}.flags === 0 ? (u.value = t) : storePlainly(u, t)`, keep);
    }
    if (register === undefined) {
      const general = writer.inFrame(`store(frame, ${slot}, t)`);
      writer.line(`t = ${boxed(value)};`);
      return this.finish(`(u = ${this.variable(slot)}).flags === 0 ? (u.value = t) : ${general}`, keep);
    }
    const registers = this.registers as Registers;
    registers.written.add(slot);
    if (value.type !== Type.Any)
      (value.type === Type.Double ? registers.doubles : registers.neverDouble).add(slot);
    this.retyped ||= register !== this.register(slot);
    if (value.type !== Type.Integer) this.distrust(slot);
    const isDouble = register.startsWith('f');
    if (isDouble && value.type !== Type.Double)
      writer.line(`if ((x = ${doubleOrNaN(value.js)}) !== x) ${writer.bail()}`);
    writer.assign(register, !isDouble ? boxed(value) : value.type === Type.Double ? value.js : 'x');
    if (isDouble || value.type === Type.Integer) writer.facts.noteNumber(register);
    if (keep) writer.push({ js: register, type: isDouble ? Type.Double : Type.Any });
  }

  private finish(js: string, keep: boolean): void {
    if (keep) this.writer.compute(js);
    else this.writer.line(`${js};`);
  }

  increment(slot: number, keep: boolean): void {
    const { writer } = this;
    writer.parseOperands(1);
    const popped = writer.pop();
    const amount = popped.type === Type.Double ? { js: boxed(popped), type: Type.Any } : popped;
    const register = this.register(slot);
    const [inRange] = sum(`${register ?? 't'} + ${amount.js}`, popped.known);
    const checks = [`typeof ${register ?? `(t = (u = ${this.variable(slot)}).value)`} === 'number'`];
    if (register !== undefined && writer.facts.isNumber(register)) checks.pop();
    if (amount.type !== Type.Integer) checks.push(`typeof ${amount.js} === 'number'`);
    const easy = [...checks, ...inRange].join(' && ');
    if (register === undefined && writer.frameless)
      return this.plainly(`${easy} ? (u.value = t) : incrementByPlainly(u, ${amount.js})`, keep);
    if (register === undefined) {
      return this.finish(
        `${easy} ? (u.value = t) : ${writer.inFrame(`incrementSlot(frame, ${slot}, ${amount.js})`)}`,
        keep,
      );
    }
    this.registers?.written.add(slot);
    if (writer.seen === 0) {
      writer.line(`if (!(${easy})) ${writer.bail()}`);
      if (!writer.facts.isNumber(register)) writer.noteGuarded(register);
      writer.assign(register, 't');
      writer.facts.noteNumber(register);
    } else {
      writer.assign(register, `${easy} ? t : ${writer.located(`increment(${register}, ${amount.js})`)}`);
      this.distrust(slot);
    }
    if (keep) writer.push({ js: register, type: Type.Any });
  }

  edit(slot: number, change: Edit, count: number, keep: boolean, isElement: boolean): void {
    const { writer } = this;
    const operands = writer.popOperands(count);
    const args = operands.map(boxed).join(', ');
    const index = isElement ? writer.popArguments(1)[0] : undefined;
    const variable = this.variable(slot);
    const direct = directForm(change, count);
    const found = index
      ? `(u = elementAtPlainly(${variable}, ${index})) !== undefined && u`
      : `(u = ${variable})`;
    const editable = `${found}.flags <= ${Flag.Draft}${change.reads === 'required' ? ' && u.isSet' : ''}`;
    const edited = `${writer.constant(direct ?? change.apply)}(u.value ?? u.held, (t = stampOf(u)), ${direct ? args : writer.words(args)})`;
    const rest = `${writer.constant(change)}, ${writer.words(args)}, ${keep}`;
    const slowly = writer.frameless
      ? `${index && `editElementPlainly(${variable}, ${index}, ${rest})`}`
      : writer.inFrame(`editSlot(frame, ${slot}, ${index && `toKey(${index})`}, ${rest})`);
    let js = `${editable} ? (u.keep(${edited}, t), ${keep ? 'u.peek()' : 0}) : ${slowly}`;
    const shortcut = Shortcuts.for(writer.code.engine.builtins).ofDrafts.get(direct);
    if (shortcut !== undefined && !keep && !isElement && (count === 1 || operands[0].type !== Type.Double)) {
      const isDraft = `(u = ${variable}).flags === ${Flag.Draft} && ${isA(shortcut.className, '(u = u.held)')}`;
      js = `${isDraft} && ${shortcut.write(operands)} || (${js})`;
    }
    if (writer.frameless) this.plainly(js, keep);
    else this.finish(writer.located(js), keep);
  }

  link(slot: number, finder: unknown, count: number): void {
    const { writer } = this;
    const [first = "''", second = "''"] = writer.popArguments(count);
    const find = (parent: string, own: string): string =>
      `${writer.constant(finder)}.find(namespace, ${parent}, ${first}, ${second}, ${own})`;
    if (writer.frameless) {
      this.plainly(find(writer.pure ? 'undefined' : 'parent', 'undefined'), false);
      writer.isPacked = false;
      return writer.line(`v${slot} = t;`);
    }
    writer.line(`t = ${writer.inFrame(find('frame.parent', 'frame'))};`);
    writer.line(`link(variables[${slot}], ${writer.constant(writer.code.bytecode.slots[slot].name)}, t);`);
  }

  operate(slot: number, operation: Operation, count: number): void {
    const { writer } = this;
    const [operand = "''"] = writer.popArguments(count);
    const plain = `${writer.constant(operation.plainly)}(${this.variable(slot)}, ${operand})`;
    this.eitherWay(plain, `operate(frame, ${slot}, ${writer.constant(operation)}, ${operand})`, true);
  }

  /** An access that is left to a function of `plain-access.ts`, or else to its namesake in `slots.ts`. */
  delegate(name: string, slot: number, count: number, keep: boolean): void {
    const { writer } = this;
    const variable = this.variable(slot);
    const operands = writer.popOperands(count);
    const args = operands.map(boxed);
    let plain = `${name}Plainly(${[variable, ...args].join(', ')})`;
    const place = placeOfLiteral(operands[0]?.text);
    if (place >= 0 && name in ON_FIELDS)
      plain = `(u = fieldPlainly(${variable}, ${args[0]}, ${place}), ${ON_FIELDS[name](args[1], plain)})`;
    const inFull = `${name}(${['frame', variable, slot, ...args].join(', ')})`;
    const isByName = !writer.frameless && !writer.code.bytecode.slots[slot].local;
    if (isByName && EXISTENCE.includes(name)) this.finish(writer.inFrame(inFull), keep);
    else this.eitherWay(plain, inFull, keep);
  }

  private eitherWay(plain: string, inFull: string, keep: boolean): void {
    const { writer } = this;
    if (writer.frameless) this.plainly(plain, keep);
    else this.finish(`${writer.located(plain)} ?? ${writer.inFrame(inFull)}`, keep);
  }
}
