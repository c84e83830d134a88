import { expect, test } from 'vitest';
import { standardise } from '../../src/detection/curves.js';
import { byKind } from '../../src/detection/examples/kinds.js';
import { createRandom } from '../../src/numerics/random.js';

const random = createRandom(1);
const direction = () => new Float32Array(400).map(() => random.normal());
const [COMMON, DRIFT] = [direction(), direction()];

/** Finds that share half their look with every other kind, and drift from the first to the last. */
function kind(count, margin, { recording = 'a.wav', drift = 0, examples = 0 } = {}) {
  const own = direction();
  return Array.from({ length: count }, (_, i) => ({
    look: standardise(
      COMMON.map((value, at) => value + own[at] + (drift * i * DRIFT[at]) / count + 0.4 * random.normal()),
    ),
    recording,
    isExample: i < examples,
    margin: typeof margin === 'function' ? margin(i) : margin,
  }));
}

/** How many of each kind are taken. */
function taken(...kinds) {
  const all = kinds.flat();
  const margins = byKind(
    all,
    all.map(({ margin }) => margin),
  );
  return kinds.map((finds) => finds.filter((find) => margins[all.indexOf(find)] > 0).length);
}

test('a sister type with no example is left out, until one of it is accepted', () => {
  const [wanted, sister] = [kind(40, 0.5, { examples: 5 }), kind(30, 0.2)];
  expect(taken(wanted, sister)).toEqual([40, 0]);
  expect(taken(wanted, [{ ...sister[0], wanted: true }, ...sister.slice(1)])).toEqual([40, 30]);
});

test('a group apart in another recording may be the wanted call from another bird', () => {
  expect(taken(kind(40, 0.5, { examples: 5 }), kind(30, 0.2, { recording: 'b.wav' }))).toEqual([40, 30]);
});

test('examples of several kinds ask for the others too', () => {
  expect(taken(kind(30, 0.5, { examples: 3 }), kind(30, 0.5, { examples: 2 }), kind(30, 0.2))).toEqual([30, 30, 30]);
});

test('a type that varies is followed beyond its examples, and no further', () => {
  const varying = kind(80, (i) => 0.3 - i / 100, { drift: 0.8, examples: 5 });
  expect(taken(varying, kind(30, -0.3))).toEqual([80, 0]);
});
