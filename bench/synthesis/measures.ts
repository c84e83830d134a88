// Whether synthetic calls are the sound of their points, and whether those points follow a known curve.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from '../../src/analysis/analyse.js';
import type { Analysis } from '../../src/analysis/analysis.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { syntheticSound } from '../../src/analysis/on-demand.js';
import { encode } from '../../src/analysis/synthesis/trait-axes.js';
import type { TraitSpace } from '../../src/analysis/synthesis/types.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { importCollection } from '../../src/collection/collect.js';
import { DEMO_RATE, simulateCall } from '../../src/collection/demo/voice.js';
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import { distance } from '../../src/numerics/floats.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean } from '../../src/numerics/summary.js';

/** The share of synthetic calls whose sound, read afresh, is nearer their own point than any sibling's. */
export async function ownPointShare(analysis: Analysis, { runner }: Context): Promise<number> {
  const verdicts: number[] = [];
  for (const siblings of groupBy(madeCalls(analysis).slice(), ({ around }) => around).values())
    for (const [own, call] of siblings.entries()) {
      const recipe = call;
      const { part } = recipe.model.calls[call.blend.calls[0]];
      const space = recipe.model.decoder.spaces.find((each) => each.part === part) as TraitSpace;
      const heard = encode(await syntheticSound(recipe, runner), space);
      const distances = siblings.map(({ blend }) => distance(heard, blend.point ?? []));
      verdicts.push(Number(distances.every((away, i) => i === own || away > distances[own])));
    }
  return mean(verdicts);
}

/** The family is half a unit circle. A unit is this much of the logarithms of pitch and duration. */
const UNITS = [0.1, 0.25];
const MIDDLE = { pitchHz: 5500, durationSeconds: 0.07, buzz: 0.02 };
const MARGIN = 3200;

const soundAt = ([x, y]: readonly number[], seed: number): Float32Array =>
  simulateCall(
    {
      ...MIDDLE,
      pitchHz: MIDDLE.pitchHz * Math.exp(UNITS[0] * x),
      durationSeconds: MIDDLE.durationSeconds * Math.exp(UNITS[1] * y),
    },
    createRandom(seed),
  );

/** The logarithms of the mean frequency and the spread in time, from the waveform alone. */
function logsOf(samples: Float32Array): number[] {
  let [total, first, second, lagged] = [0, 0, 0, 0];
  samples.forEach((sample, i) => {
    total += sample ** 2;
    first += i * sample ** 2;
    second += (i * sample) ** 2;
    lagged += sample * (samples[i + 1] ?? 0);
  });
  return [Math.log(Math.acos(lagged / total)), Math.log(second / total - (first / total) ** 2) / 2];
}

const offCurve = (places: readonly (readonly number[])[]): number =>
  Math.sqrt(mean(places.map(([x, y]) => (y >= 0 ? Math.hypot(x, y) - 1 : Math.hypot(Math.abs(x) - 1, y)) ** 2)));

/**
 * The root-mean-square distances from the curve. The straight blends are exact ones, with no loss to sound: points spread
 * evenly between each call and its two nearest.
 */
export async function curveErrors(
  { count, jitter, seed, synthetic }: { count: number; jitter: number; seed: number; synthetic: number },
  folder: string,
  context: Context,
): Promise<{ real: number; blends: number; synthetic: number; analysis: Analysis }> {
  const random = createRandom(seed, count);
  const places = Array.from({ length: count }, (_, i) => {
    const angle = (Math.PI * i) / (count - 1);
    return [Math.cos(angle), Math.sin(angle)].map((value) => value + jitter * random.normal());
  });
  const rows = places.map((place, i) => {
    const call = soundAt(place, i);
    const samples = new Float32Array(call.length + 2 * MARGIN).map(
      (_, at) => 0.2 * (call[at - MARGIN] ?? 0) + 0.001 * random.normal(),
    );
    writeFileSync(join(folder, `${i}.wav`), encodeWav({ sampleRate: DEMO_RATE, samples }));
    return `${i}.wav,${MARGIN / DEMO_RATE},${(MARGIN + call.length) / DEMO_RATE}`;
  });
  const table = join(folder, 'calls.csv');
  writeFileSync(table, ['file,start_s,end_s', ...rows].join('\n'));
  const collection = await importCollection({ inputs: [folder], tables: [table] }, context);
  const analysis = await analyse(collection, { synthetic, types: 1 }, context);
  const origin = logsOf(soundAt([0, 0], 0));
  const made = madeCalls(analysis)
    .slice()
    .map(async (call) => {
      const { samples } = await syntheticSound(call, context.runner);
      return logsOf(samples).map((value, axis) => (value - origin[axis]) / UNITS[axis]);
    });
  const blends = places.flatMap((own) =>
    places
      .toSorted((a, b) => distance(a, own) - distance(b, own))
      .slice(1, 3)
      .flatMap((other) => [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => own.map((x, i) => x + share * (other[i] - x)))),
  );
  return { real: offCurve(places), blends: offCurve(blends), synthetic: offCurve(await Promise.all(made)), analysis };
}
