import { distance } from '../../numerics/floats.js';
import { sum } from '../../numerics/summary.js';
import { blur } from '../cells.js';
import { register } from '../registration/register.js';
import { applyWarp } from '../registration/warp.js';
import type { Observation } from './observe.js';
import { writeFileSync } from 'node:fs';

export function magnitudeGains(own: Observation, similar: readonly Observation[], noise: Float32Array): Float32Array {
  const { bins } = own.picture;
  const warped = similar.map((other) => {
    const warp = register(own.picture, other.picture);
    return {
      cells: applyWarp(other.picture, warp),
      excess: applyWarp({ ...other.picture, cells: other.excess }, warp),
    };
  });
  if (process.env.DUMP) {
    const parts = [
      Float32Array.of(own.picture.frames, bins, similar.length, own.picture.firstBin, own.callEnergy),
      noise,
      own.excess,
      own.picture.cells,
    ];
    warped.forEach((w, j) =>
      parts.push(Float32Array.of(similar[j].callEnergy, similar[j].noiseEnergy), w.cells, w.excess),
    );
    writeFileSync(
      `${process.env.DUMP}/${((globalThis as unknown as { n: number }).n = ((globalThis as unknown as { n: number }).n ?? -1) + 1)}.f32`,
      Buffer.concat(parts.map((p) => Buffer.from(p.slice().buffer))),
    );
  }
  const weights = warped.map(({ cells }) => (distance(cells, own.picture.cells) + 0.01) ** -6);
  const prior = new Float32Array(own.excess.length);
  warped.forEach(({ excess }, j) => {
    const scale = ((weights[j] / sum(weights)) * own.callEnergy) / similar[j].callEnergy;
    for (let cell = 0; cell < prior.length; cell++) prior[cell] += scale * excess[cell];
  });
  const alone = blur(own.excess, bins, 1, 0.8);
  return alone.map((value, cell) => {
    const power = Math.max(0, similar.length ? (value + prior[cell]) / 2 : value);
    return power > 0 ? power / (power + noise[cell % bins]) : 0;
  });
}
