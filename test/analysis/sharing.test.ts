import { expect, test } from 'vitest';
import { repertoiresOf, sharingAmong } from '../../src/analysis/sequences/transitions.js';

/** Each bird is the types of its calls, a letter each. */
function shared(...birds) {
  const groups = birds.flatMap((types, bird) => [...types].map(() => String(bird)));
  const [{ shared: types, index }] = sharingAmong(repertoiresOf([], [...birds.join('')], groups));
  return [types.join(''), index];
}

test('one stray note does not make two birds share a type, and two do', () => {
  expect(shared('aaaabbbbc', 'ccccdddd')).toEqual(['', 0]);
  expect(shared('aaaax', 'ccccx')).toEqual(['', 0]);
  expect(shared('aaaacc', 'ccccdddd')).toEqual(['c', 0.5]);
});

test('birds with about one song of each type keep them all', () => expect(shared('ab', 'bc')).toEqual(['b', 0.5]));
