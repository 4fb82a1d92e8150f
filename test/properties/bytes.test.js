// Binary data at every size where its representation changes, with JavaScript's converters and then with Node's.

import { crc32, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';
import { useNativeBytes } from '../../src/node/native-bytes.ts';

const SIZES = [0, 12, 24, 32, 64, 256, 512, 4096, 8192, 16_384];
const data = fc
  .tuple(fc.constantFrom(...SIZES), fc.integer({ min: -2, max: 2 }), fc.uint8Array({ minLength: 7 }))
  .map(([size, more, unit]) => Uint8Array.from({ length: size + more }, (_, at) => unit[at % unit.length]));

describe.each([
  ['portable', () => {}],
  ['native', useNativeBytes],
])('%s converters', (_, choose) => {
  beforeAll(choose);

  test('bytes keep their value through each conversion', () => {
    const tcl = new Interp();
    const property = fc.property(data, (bytes) => {
      const buffer = Buffer.from(bytes);
      const text = buffer.toString('latin1');
      const answer = (script) => tcl.eval(script).toString();
      for (const given of [bytes, text]) {
        tcl.setVar('given', given);
        expect(answer('binary scan $given H* digits; set digits')).toBe(buffer.toString('hex'));
        expect(answer('binary format H* $digits')).toBe(text);
        expect(answer('binary format aH*a < $digits >')).toBe(`<${text}>`);
        expect(answer('binary decode hex [string toupper $digits]')).toBe(text);
        expect(answer('string range $given 1 end')).toBe(text.slice(1));
        expect(answer('string reverse $given')).toBe([...text].reverse().join(''));
        expect(answer('encoding convertto utf-8 $given')).toBe(Buffer.from(text).toString('latin1'));
        expect(answer('encoding convertfrom unicode [encoding convertto unicode $given€]')).toBe(`${text}€`);
        expect(answer('binary format a* [zlib inflate [zlib deflate $given€]]')).toBe(`${text}\xac`);
        expect(tcl.eval('zlib crc32 $given').toNumber()).toBe(crc32(buffer));
        const continued = tcl.eval(`zlib crc32 $given ${crc32('x') | 0}`);
        expect(continued.toNumber()).toBe(crc32(Buffer.from(`x${text}`, 'latin1')));
        const packed = deflateSync(buffer);
        expect(tcl.eval('zlib adler32 $given').toNumber()).toBe(packed.readUInt32BE(packed.length - 4));
      }
    });
    fc.assert(property, { seed: 86, numRuns: 150 });
  });

  test('digits come in either order, and may end inside a byte', () => {
    const tcl = new Interp();
    const property = fc.property(data, fc.constantFrom(...'bBhH'), fc.nat(7), (bytes, type, dropped) => {
      const [radix, width] = 'bB'.includes(type) ? [2, 8] : [16, 2];
      const ordered = (digits) => (type < 'a' ? digits : [...digits].reverse().join(''));
      const all = Array.from(bytes, (byte) => ordered(byte.toString(radix).padStart(width, '0'))).join('');
      const digits = all.slice(0, Math.max(all.length - (dropped % width), 0));
      const last = parseInt(ordered(digits.slice(all.length - width).padEnd(width, '0')), radix);
      const text = Buffer.from(bytes).toString('latin1');
      for (const given of [Uint8Array.of(0, ...bytes), `\0${text}`]) {
        tcl.call('binary', 'scan', given, `x${type}${digits.length}`, 'digits');
        expect(tcl.getVar('digits').toString()).toBe(digits);
      }
      expect(tcl.call('binary', 'format', `x${type}*`, digits).toString()).toBe(
        `\0${text && text.slice(0, -1) + String.fromCharCode(last)}`,
      );
    });
    fc.assert(property, { seed: 87, numRuns: 300 });
  });

  test.each(['2', '\xb0', '\u0131'])('a long run of binary digits may not hold %j', (stray) => {
    const tcl = new Interp();
    const ones = '1'.repeat(400);
    for (const at of [0, 3, 4, 399])
      expect(() =>
        tcl.call('binary', 'format', 'B*', ones.slice(0, at) + stray + ones.slice(at + 1)),
      ).toThrow('expected binary string');
    expect(tcl.call('binary', 'format', 'b400', ones + stray).toString()).toBe('\xff'.repeat(50));
  });

  test('a long run of hexadecimal digits may be followed by anything', () => {
    const tcl = new Interp();
    const [digits, text] = ['6a'.repeat(50), 'j'.repeat(50)];
    const binary = (...words) => tcl.call('binary', ...words).toString();
    expect(binary('decode', 'hex', `${digits} 6B\n7`)).toBe(`${text}k`);
    expect(binary('format', 'H101a', `${digits}6g`, '!')).toBe(`${text}\x60!`);
    expect(() => binary('decode', 'hex', `${digits}6g`)).toThrow('digit "g" at position 101');
    expect(() => binary('format', 'H*', `${digits}6\u0161`)).toThrow('expected hexadecimal string');
  });
});

test('short results do not keep alive the bytes that passed by between them', () => {
  const tcl = new Interp({ limits: { memoryBytes: 4 * 2 ** 20 } });
  const kept = tcl.eval(`
    set filler [string repeat é 400]
    for {set i 0} {$i < 2000} {incr i} {
        for {set turn 0} {$turn < 10} {incr turn} {encoding convertto utf-8 $filler}
        lappend kept [encoding convertto utf-8 $i] [encoding convertto utf-8 [string range $filler 0 150]]
    }
    llength $kept`);
  expect(kept.toNumber()).toBe(4000);
});
