// How the time of the default method grows with the number of points, in a hundred dimensions.
import { fitManifold } from '../../src/manifold/fit.js';
import { createRandom, type Random } from '../../src/numerics/random.js';
import { createPool } from '../../workers/pool.js';
import { sampleShape } from './shapes.js';

const COLUMNS = 100;

/** Like the principal components of calls: for each type, three curved trends under noise that fades along the axes. */
function callLike(types: number): (random: Random, index: number) => number[] {
  const setup = createRandom(types);
  const waves = Array.from({ length: types }, () =>
    Array.from({ length: COLUMNS }, () => [3, 1.5, 1, 9].map((size) => size * setup.normal())),
  );
  return (random, index) => {
    const [a, b, c, loudness] = [
      random.uniform(),
      random.uniform(),
      random.uniform(),
      Math.exp(0.25 * random.normal()),
    ];
    return waves[index % types].map(
      ([x, y, z, phase], axis) =>
        (0.4 * (Math.cos(a * x + b * y + c * z + phase) + 2 * Math.sin(7 * phase))) / (axis + 1) ** 0.7 +
        (0.03 * loudness * random.normal()) / (axis + 1) ** 0.25,
    );
  };
}

const runner = createPool();
// The first fit starts the threads and compiles the code, which would flatter the ratios.
await fitManifold(sampleShape({ draw: callLike(1), count: 1000, sigma: 0 }, 0), {}, { runner });
for (const types of [1, 8])
  for (const small of [350, 1000]) {
    const [seconds, processor]: number[][] = [[], []];
    for (const count of [small, 10 * small]) {
      const points = sampleShape({ draw: callLike(types), count, sigma: 0 }, 1);
      const [start, used] = [performance.now(), process.cpuUsage()];
      await fitManifold(points, {}, { runner });
      processor.push(process.cpuUsage(used).user / 1e6);
      seconds.push((performance.now() - start) / 1000);
    }
    const [few, many] = seconds.map((value) => value.toFixed(2));
    console.log(
      `${types} ${types > 1 ? 'types' : 'type'}: ${small} points in ${few} s, ${10 * small} in ${many} s, ${(seconds[1] / seconds[0]).toFixed(1)}× the time ` +
        `(processor time ${processor[1].toFixed(1)} s, ${(processor[1] / processor[0]).toFixed(1)}×)`,
    );
  }
console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
await runner.close();
