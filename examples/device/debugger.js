// A debugger for the simulated device. As in hardware debuggers, the host gives Tcl one command, and
// everything pleasant is written in Tcl on top of it.
//
//     node examples/device/debugger.js examples/device/session.tcl

import { readFileSync } from 'node:fs';
import { Interp, TclError } from 'tclvm';
import { Device } from './device.js';

const MOST_CYCLES = 100_000;
const device = new Device();

function toAddress(value, length = 1) {
  const address = Number(value.toBigInt());
  if (address >= 0 && address + length <= device.memory.length) return address;
  throw new TclError(`bus fault at address ${value}`, { errorCode: ['DEVICE', 'BUS', `${value}`] });
}

const actions = new Map(
  Object.entries({
    break: (address) => void device.breakpoints.add(toAddress(address)),
    port: () => device.port,
    read: (address) => device.memory[toAddress(address)],
    registers: () => device.registers,
    reset: () => device.reset(),
    resume: () => device.resume(MOST_CYCLES),
    step: () => device.step(),
    write: (address, data) => device.memory.set(data.toBytes(), toAddress(address, data.toBytes().length)),
  }),
);

function deviceCommand([name, ...args]) {
  const action = actions.get(name.toString());
  if (action === undefined)
    throw new TclError(`bad action "${name}": must be ${[...actions.keys()].join(', ')}`);
  if (args.length !== action.length) throw new TclError(`"device ${name}" takes ${action.length} arguments`);
  return action(...args);
}

const [file] = process.argv.slice(2);
const tcl = new Interp();
tcl.define('device', deviceCommand, { usage: 'action ?arg ...?' });
try {
  if (file === undefined) throw new Error('usage: debugger.js script.tcl');
  tcl.eval(readFileSync(file, 'utf8'), { file });
} catch (error) {
  console.error(error.errorInfo ?? error.message);
  process.exitCode = 1;
}
