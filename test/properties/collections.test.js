// Lists and dicts against plain models, on random programs. The runs are seeded, so a failure repeats.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatAnswer } from '../../scripts/cases/format.ts';
import { askTclsh } from '../../scripts/cases/oracle.ts';
import { loadPlayer, TIERS } from '../../scripts/cases/tiers.ts';
import { tclshPrints } from '../../scripts/tclsh.ts';
import { without } from '../../src/runtime/listing.ts';
import { parseList } from '../../src/runtime/values/list-syntax.ts';
import { listOf } from '../../src/runtime/values/list.ts';
import { toText } from '../../src/runtime/values/value.ts';

const SEED = 86;
const play = await loadPlayer();
const ok = (result) => formatAnswer({ code: 0, result });
const awkwardText = fc.string({ unit: fc.constantFrom(...'{}[]"\\$;# \t\n\0a1-é'), maxLength: 8 });

/** A word that substitutes to exactly `text`. */
const word = (text) =>
  `"${text.replace(/\W/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;

test('any list survives being printed and parsed', () => {
  const property = fc.property(fc.array(fc.array(awkwardText)), (rows) => {
    const text = toText(listOf(rows.map((row) => listOf([...row]))));
    expect(parseList(text).map((row) => parseList(toText(row)).map(toText))).toEqual(rows);
  });
  fc.assert(property, { seed: SEED, numRuns: 1000 });
});

test('a listing keeps the entries and the order that a Map would', () => {
  const change = fc.tuple(fc.nat(450), fc.constantFrom('set', 'set', 'delete'));
  const property = fc.property(fc.array(change, { size: 'xlarge' }), (changes) => {
    const model = new Map(Array.from({ length: 270 }, (_, key) => [key, null]));
    let listing = new Map(model);
    for (const [turn, [key, action]] of changes.entries()) {
      expect([listing.get(key), listing.size]).toEqual([model.get(key), model.size]);
      model[action](key, turn);
      if (action === 'set') listing.set(key, turn);
      else listing = without(listing, key);
    }
    expect([...listing]).toEqual([...model]);
  });
  fc.assert(property, { seed: SEED, numRuns: 10 });
});

describe('a write through one variable never shows through another', () => {
  // Long enough for versions to share a buffer, and to be sliced without a copy.
  const range = (length) => Array.from({ length }, (_, at) => at);
  const replaced = (list, at, item) => list.map((old, place) => (place === at ? item : old));
  const spell = (model) =>
    listOf(
      (model instanceof Map ? [...model].flat() : model).map((item) =>
        typeof item === 'object' ? spell(item) : item,
      ),
    );

  const PLACES = ['a', 'b', 'c(1)'];
  const step = (kinds) =>
    fc.record({
      kind: fc.constantFrom(...Object.keys(kinds)),
      to: fc.constantFrom(...PLACES),
      from: fc.constantFrom(...PLACES),
      i: fc.oneof(fc.nat(1), fc.nat(15)),
      j: fc.nat(15),
    });

  /** Each kind of step gives its command, and changes the model by replacing values, never editing them. */
  function holdsFor(initial, kinds) {
    const property = fc.property(fc.array(step(kinds), { maxLength: 60, size: 'max' }), (steps) => {
      const model = { kept: [], ...Object.fromEntries(PLACES.map((place) => [place, initial])) };
      const body = steps.map((each, count) => kinds[each.kind](model, each, 100 + count)).join('\n');
      const script = `
        proc run {a} {set kept {}; set b $a; set c(1) $a\n${body}\nlist $a $b $c(1) $kept}
        run {${spell(initial)}}`;
      const expected = ok(toText(spell([...PLACES.map((place) => model[place]), model.kept])));
      for (const tier of TIERS) expect(play(script, tier)).toBe(expected);
    });
    fc.assert(property, { seed: SEED, numRuns: 60 });
  }

  const sharing = {
    assign: (m, { to, from }) => ((m[to] = m[from]), `set ${to} $${from}`),
    keep: (m, { from }) => (m.kept.push(m[from]), `lappend kept $${from}`),
  };

  test('in nested lists', () => {
    holdsFor(
      range(80).map(() => range(16)),
      {
        ...sharing,
        cell: (m, { to, i, j }, n) => (
          (m[to] = replaced(m[to], i, replaced(m[to][i], j, n))),
          `lset ${to} ${i} ${j} ${n}`
        ),
        grow: (m, { to, i }, n) => (
          (m[to] = replaced(m[to], i, [...m[to][i], n])),
          `lset ${to} {${i} end+1} ${n}`
        ),
        move: (m, { to, from, i, j }) => (
          (m[to] = replaced(m[to], i, m[from][j])),
          `lset ${to} ${i} [lindex $${from} ${j}]`
        ),
        push: (m, { to, from, i }) => (
          (m[to] = [...m[to], m[from][i]]),
          `lappend ${to} [lindex $${from} ${i}]`
        ),
        insert: (m, { to, from, i }) => (
          (m[to] = [...m[from], m[to][i]]),
          `set ${to} [linsert $${from} end [lindex $${to} ${i}]]`
        ),
        pop: (m, { to, from }) => ((m[to] = m[from].slice(0, -1)), `set ${to} [lreplace $${from} end end]`),
        shift: (m, { to, from }) => ((m[to] = m[from].slice(1)), `set ${to} [lassign $${from} first]`),
        trim: (m, { to, from }) => ((m[to] = m[from].slice(1)), `set ${to} [lrange $${from} 1 end]`),
        swap: (m, { to, from, i, j }) => (
          (m[to] = replaced(m[from], i, m[from][j])),
          `set ${to} [lreplace $${from} ${i} ${i} [lindex $${from} ${j}]]`
        ),
        keepRow: (m, { from, i }) => (m.kept.push(m[from][i]), `lappend kept [lindex $${from} ${i}]`),
        print: (m, { from }) => `string length $${from}`,
      },
    );
  });

  test('in long lists that are spliced and joined', () => {
    const place = (list, j) => Math.floor((j * list.length) / 16);
    holdsFor(range(400), {
      ...sharing,
      insert: (m, { to, from, j }, n) => {
        const at = place(m[from], j);
        m[to] = m[from].toSpliced(at, 0, n, -n);
        return `set ${to} [linsert $${from} ${at} ${n} ${-n}]`;
      },
      remove: (m, { to, i, j }) => {
        const at = place(m[to], j);
        m[to] = m[to].toSpliced(at, i + 1);
        return `set ${to} [lreplace $${to}[set ${to} {}] ${at} ${at + i}]`;
      },
      set: (m, { to, j }, n) => ((m[to] = replaced(m[to], j, n)), `lset ${to} ${j} ${n}`),
      push: (m, { to }, n) => ((m[to] = [...m[to], n]), `lappend ${to} ${n}`),
      pop: (m, { to, from }) => ((m[to] = m[from].slice(0, -3)), `set ${to} [lrange $${from} 0 end-3]`),
      shift: (m, { to, from }) => ((m[to] = m[from].slice(2)), `set ${to} [lrange $${from} 2 end]`),
      concat: (m, { to, from }, n) => (
        (m[to] = [...m[from], n, 'w']),
        `set ${to} [concat $${from} [list ${n}] w]`
      ),
      expand: (m, { to, from }, n) => {
        const command = `set ${to} [list {*}$${from} ${n} {*}[lrange $${to} 0 1]]`;
        m[to] = [...m[from], n, ...m[to].slice(0, 2)];
        return command;
      },
    });
  });

  test('in nested dicts', () => {
    const put = (map, key, value) => new Map(map).set(key, value);
    const without = (map, key) => new Map([...map].filter(([other]) => other !== key));
    const inner = (m, place, i) => m[place].get(i) ?? new Map();
    const row = new Map(range(12).map((key) => [key, key]));
    holdsFor(new Map(range(12).map((key) => [key, row])), {
      ...sharing,
      set: (m, { to, i, j }, n) => (
        (m[to] = put(m[to], i, put(inner(m, to, i), j, n))),
        `dict set ${to} ${i} ${j} ${n}`
      ),
      unset: (m, { to, i }) => ((m[to] = without(m[to], i)), `dict unset ${to} ${i}`),
      unsetInner: (m, { to, i, j }) =>
        m[to].has(i) ? ((m[to] = put(m[to], i, without(m[to].get(i), j))), `dict unset ${to} ${i} ${j}`) : '',
      lappend: (m, { to, i }, n) => (
        (m[to] = put(m[to], i, put(inner(m, to, i), n, n))),
        `dict lappend ${to} ${i} ${n} ${n}`
      ),
      move: (m, { to, from, i, j }) =>
        m[from].has(j)
          ? ((m[to] = put(m[to], i, m[from].get(j))), `dict set ${to} ${i} [dict get $${from} ${j}]`)
          : '',
      remove: (m, { to, from, i }) => (
        (m[to] = without(m[from], i)),
        `set ${to} [dict remove $${from} ${i}]`
      ),
      merge: (m, { to, from }) => (
        (m[to] = new Map([...m[to], ...m[from]])),
        `set ${to} [dict merge $${to} $${from}]`
      ),
      update: (m, { to, i, j }, n) => (
        (m[to] = put(m[to], i, put(inner(m, to, i), j, n))),
        `dict update ${to} ${i} v {dict set v ${j} ${n}}`
      ),
      keepInner: (m, { from, i }) =>
        m[from].has(i) ? (m.kept.push(m[from].get(i)), `lappend kept [dict get $${from} ${i}]`) : '',
      keepAsList: (m, { from }) =>
        m[from].size > 0 ? (m.kept.push([...m[from].values()][0]), `lappend kept [lindex $${from} 1]`) : '',
    });
  });
});

describe.runIf(tclshPrints('puts [info tclversion]') === '8.6')(
  'generated commands end as they do in tclsh',
  () => {
    function agree(scripts, count) {
      const samples = fc.sample(scripts, { seed: SEED, numRuns: count });
      askTclsh(samples).forEach((answer, at) => {
        for (const tier of TIERS) expect(play(samples[at], tier), samples[at]).toBe(formatAnswer(answer));
      });
    }

    const index = fc.constantFrom(
      '0',
      '0',
      '1',
      '1',
      '2',
      '3',
      '-1',
      'end',
      'end',
      'end-1',
      'end+1',
      '1+1',
      'x',
      '{}',
      '{0 1}',
      '{end end+1}',
    );
    const nested = fc.constantFrom(
      '{}',
      '{a}',
      '{a  b c}',
      '{{a  b} {c {d e}} f}',
      '{{} {}}',
      '{a {b "c} d}',
      '"a \\{"',
      '{#a {#b c}}',
    );

    test('lset and lindex', () => {
      const parts = fc.tuple(
        nested,
        fc.array(index, { maxLength: 3 }),
        awkwardText,
        fc.constantFrom('l', 'l(k)'),
      );
      agree(
        parts.map(
          ([list, path, value, name]) => `apply {{} {
        set ${name} ${list}
        list [catch {lindex $${name} ${path.join(' ')}} got] $got [catch {lset ${name} ${path.join(' ')} ${word(value)}} got] $got $${name}
      }}`,
        ),
        400,
      );
    });

    test('lsort', () => {
      const item = fc.string({ unit: fc.constantFrom(...'aAbB001 9_-éÉ'), maxLength: 10 });
      const options = fc.subarray(['-dictionary', '-nocase', '-decreasing', '-unique', '-indices']);
      agree(
        fc
          .tuple(options, fc.array(item, { maxLength: 30, size: 'max' }))
          .map(([chosen, items]) => `lsort ${chosen.join(' ')} [list ${items.map(word).join(' ')}]`),
        200,
      );
    });

    test('lsort of long lists whose keys are unevenly spread, tie or are nearly in order', () => {
      const kinds = [
        ['-integer', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })],
        ['-integer', fc.bigInt({ min: 2n ** 62n, max: 2n ** 62n + 2000n })],
        ['-real', fc.double({ noNaN: true })],
        ['-ascii', fc.string({ unit: fc.constantFrom('aaaaaaaaa', 'b', '~', 'б', 'я'), maxLength: 6 })],
        ['-nocase', fc.string({ unit: fc.constantFrom(...'aAΣσς'), maxLength: 9 })],
      ];
      const lists = kinds.map(([mode, item]) =>
        fc
          .tuple(fc.subarray(['-decreasing', '-unique']), fc.array(item, { maxLength: 150, size: 'max' }))
          .map(([chosen, items]) => {
            const sort = `lsort ${mode} ${chosen.join(' ')}`;
            const list = `[list ${items.map((each) => word(`${each}`)).join(' ')}]`;
            return `list [${sort} -indices [set l ${list}]] [${sort} -indices [concat [${sort} $l] [lrange $l 0 2]]]`;
          }),
      );
      agree(fc.oneof(...lists), 60);
    });
  },
);

test('a text that is built of short and long pieces keeps each version', () => {
  const piece = fc.constantFrom('', 'a', 'é', '€', 'twelve chars', 'thirteen long', 'x'.repeat(600));
  const step = fc.record({
    pieces: fc.array(piece, { minLength: 1, maxLength: 3 }),
    times: fc.constantFrom(1, 2, 101, 700),
    look: fc.constantFrom('$text', '[string length $text]', '[string range $text end-19 end]'),
  });
  const property = fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
    let text = '';
    const kept = steps.map(({ pieces, times, look }) => {
      text += pieces.join('').repeat(times);
      return look === '$text' ? text : look.includes('length') ? text.length : text.slice(-20);
    });
    const body = steps.map(
      ({ pieces, times, look }) =>
        `for {set i 0} {$i < ${times}} {incr i} {append text ${pieces.map(word).join(' ')}}\nlappend kept ${look}`,
    );
    const script = `apply {{} {set kept {}\n${body.join('\n')}\njoin $kept |}}`;
    for (const tier of TIERS) expect(play(script, tier) === ok(kept.join('|'))).toBe(true);
  });
  fc.assert(property, { seed: SEED, numRuns: 60 });
});
