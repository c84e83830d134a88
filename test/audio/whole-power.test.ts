import { expect, test } from 'vitest';
import { wholePower } from '../../src/audio/stft.js';
import { noise } from '../support/recordings.js';

test.each([1 << 12, 1 << 16, 1 << 17])('the power in a transform of %i is that of the plain sum', (size) => {
  const samples = noise(Math.round(0.7 * size), 1);
  const firstBin = 3;
  const power = wholePower(samples, size, { firstBin, bins: size / 2 - 2 });
  for (const bin of [3, 100, size / 8, size / 8 + 1, size / 4, size / 4 + 77, (3 * size) / 8 + 5, size / 2]) {
    const [real, imaginary] = [Math.cos, Math.sin].map((wave) =>
      samples.reduce((total, value, i) => total + value * wave((2 * Math.PI * bin * i) / size), 0),
    );
    expect(power[bin - firstBin] / size).toBeCloseTo((real ** 2 + imaginary ** 2) / size, 4);
  }
});
