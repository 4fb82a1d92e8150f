// A small simulated microcontroller: an accumulator, a program counter, 256 bytes of memory and an output port.

/** Each instruction is two bytes: one of these, and an operand. */
const INSTRUCTIONS = [
  (device) => (device.halted = true),
  (device, address) => (device.registers.acc = device.memory[address]),
  (device, address) => (device.memory[address] = device.registers.acc),
  (device, address) => (device.registers.acc = (device.registers.acc + device.memory[address]) & 0xff),
  (device, address) => (device.memory[address] -= 1),
  (device, target) => device.registers.acc !== 0 && (device.registers.pc = target),
  (device) => device.port.push(device.registers.acc),
];

export class Device {
  memory = new Uint8Array(256);
  breakpoints = new Set();

  constructor() {
    this.reset();
  }

  reset() {
    this.registers = { pc: 0, acc: 0 };
    this.port = [];
    this.halted = false;
  }

  step() {
    const { pc } = this.registers;
    const instruction = INSTRUCTIONS[this.memory[pc]];
    if (instruction === undefined) throw new Error(`illegal instruction at ${pc}`);
    this.registers.pc = (pc + 2) & 0xff;
    instruction(this, this.memory[pc + 1]);
  }

  /** Runs for at most `cycles`, and tells why it stopped. */
  resume(cycles) {
    for (let cycle = 0; cycle < cycles && !this.halted; cycle++) {
      this.step();
      if (this.breakpoints.has(this.registers.pc)) return 'breakpoint';
    }
    return this.halted ? 'halted' : 'timeout';
  }
}
