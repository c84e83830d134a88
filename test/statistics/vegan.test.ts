// vegan.R says how to make vegan.csv again. dataset.test.ts also runs vegan itself, on an export.
import { expect, test } from 'vitest';
import { compareBy, expectedRows, sampleFrom } from './support.js';

const EXPECTED = expectedRows('vegan.csv');

function calls(count, birds, components) {
  return sampleFrom(
    Array.from({ length: count }, (_, index) => {
      const [i, bird] = [index + 1, (index + 1) % birds];
      const scoreOn = (j) => Math.sin(i * i * j + j) * (1 + (bird % 3) / 4) + Math.cos(bird * j);
      const size = `size ${Math.floor(Math.sqrt(index))}`;
      return {
        scores: Array.from({ length: components }, (_, j) => scoreOn(j + 1)),
        covariates: { individual: bird, site: bird % 2, size, mass: Math.cos(i) + i / count },
      };
    }),
  );
}

test.each(EXPECTED)('calls, birds and components %s, by %s, agree with vegan', (sizes, column, f, r2, spread, p) => {
  const { permanova, dispersion } = compareBy(calls(...sizes.split(' ').map(Number)), column);
  expect(permanova.f).toBeCloseTo(Number(f), 8);
  expect(permanova.r2).toBeCloseTo(Number(r2), 8);
  expect(dispersion?.f).toEqual(spread === 'NA' ? undefined : expect.closeTo(Number(spread), 8));
  if (p !== 'NA') expect(permanova.p).toBeCloseTo(Number(p), 8);
});
