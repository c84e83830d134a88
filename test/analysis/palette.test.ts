import fc from 'fast-check';
import { expect, test } from 'vitest';
import { freshNames } from '../../src/analysis/types/names.js';
import { namesByPlace, paletteOf } from '../../src/analysis/types/palette.js';

/** A project's types, and the list of names that it stores. */
class Sorted {
  constructor(names, types) {
    this.names = names;
    this.listed = { settings: { types } };
  }
  get types() {
    return this.names.map((name, call) => ({ name, members: [call] })).sort((a, b) => a.name.localeCompare(b.name));
  }
  get palette() {
    return paletteOf(this.types, this.listed);
  }
  correct(names, to, renamed) {
    this.listed = { ...this.listed, origin: { typeNames: namesByPlace(this.types, this.listed, to, renamed) } };
    this.names = names;
    return this.palette;
  }
}

test('a rename, a merge or a split recolours no other type, and a free colour is used again', () => {
  const sorted = new Sorted(['T2', '', 'T1', 'T3']);
  expect(sorted.palette).toEqual(['T1', 'T2', 'T3']);
  expect(sorted.correct(['T2', 'whistle', 'T3'], 'whistle', 'T1')).toEqual(['whistle', 'T2', 'T3']);
  expect(sorted.correct(['whistle', 'T3'], 'T3')).toEqual(['whistle', undefined, 'T3']);
  expect(sorted.correct(['whistle', 'T3', 'T4'], 'T4')).toEqual(['whistle', 'T4', 'T3']);
  expect(sorted.correct(['whistle', 'T3', 'T1'], 'T1', 'T4')).toEqual(['whistle', 'T1', 'T3']);
  expect(sorted.listed.origin.typeNames.toSorted()).toEqual(['T1', 'T2', 'T3', 'T4', 'whistle']);
});

test('a type that a fresh map has lost leaves the others their colours', () => {
  const sorted = new Sorted(['T1', 'T3']);
  expect(sorted.palette).toEqual(['T1', undefined, 'T3']);
  expect(sorted.correct(['T1', 'buzz'], 'buzz', 'T3')).toEqual(['T1', undefined, 'buzz']);
});

test.each([undefined, 'labels'])('no run of corrections and additions moves a type (types: %s)', (types) => {
  const step = fc.tuple(fc.constantFrom('rename', 'merge', 'split', 'add'), fc.nat());
  fc.assert(
    fc.property(fc.array(step, { maxLength: 15 }), (steps) => {
      const sorted = new Sorted(['T2', 'T3', 'T1'], types);
      const unused = freshNames(sorted.names);
      for (const [index, [kind, choice]] of steps.entries()) {
        const { names, palette } = sorted;
        const [type, word] = [names[choice % names.length], `call ${99 - index}`];
        const others = names.filter((name) => name !== type);
        if (kind === 'add') sorted.names = [...names, types ? word : unused.next().value];
        if (kind === 'merge' && others.length > 0) sorted.correct(others, others[0]);
        if (kind === 'split') {
          const name = unused.next().value;
          sorted.correct([name, ...names], name);
        }
        if (kind === 'rename')
          expect(sorted.correct(names.with(names.indexOf(type), word), word, type)[palette.indexOf(type)]).toBe(word);
        for (const name of names.filter((old) => sorted.names.includes(old)))
          expect(sorted.palette.indexOf(name)).toBe(palette.indexOf(name));
        expect(sorted.palette.filter(Boolean).sort()).toEqual(sorted.names.toSorted());
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
