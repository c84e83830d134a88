// Simulated calls in each recorded background, through the same steps as `pipit run`.
import { join } from 'node:path';
import { beginAnalysis } from '../../src/analysis/analyse.js';
import { contoursOf } from '../../src/analysis/contours/all.js';
import { withAudio } from '../../src/audio/open.js';
import { resample } from '../../src/audio/resample.js';
import { importCollection } from '../../src/collection/collect.js';
import type { Context } from '../../src/core/tasks.js';
import { createRandom } from '../../src/numerics/random.js';
import { mean } from '../../src/numerics/summary.js';
import { reference } from '../manifold/yardsticks.js';
import { judge, randomCall, RATE, SHAPES, TIMBRES, writeInBackground } from './simulate.js';

const BACKGROUNDS = ['city', 'songmeter', 'tropical-chorus', 'birds', 'crickets', 'rain'];
const [CALLS, SNR_DB, BACKGROUND_SECONDS] = [18, 8, 20];

const percent = (shares: readonly number[]): string => `${(100 * mean(shares)).toFixed(1)}%`;

function printRow(name: string, judged: readonly ReturnType<typeof judge>[]): void {
  const [right, covered] = [judged.map((each) => each.right), judged.map((each) => each.covered)];
  const passing = (shares: number[]): string => percent(shares.map((share) => Number(share >= 0.95)));
  console.log(`| ${name} | ${percent(right)} | ${passing(right)} | ${percent(covered)} | ${passing(covered)} |`);
}

export async function benchAccuracy(folder: string, context: Context): Promise<void> {
  const [shapes, timbres] = [Object.keys(SHAPES), Object.keys(TIMBRES) as (keyof typeof TIMBRES)[]];
  const judged: (ReturnType<typeof judge> & { timbre: string; name: string })[] = [];
  console.log('| | Drawn and right | Calls with 95% | Of the call | Calls with 95% |');
  for (const [stream, name] of BACKGROUNDS.entries()) {
    const background = await withAudio(reference('backgrounds', `${name}.flac`), async (reader) => {
      const { frames, sampleRate } = reader.info;
      return resample(await reader.read(0, Math.min(frames, BACKGROUND_SECONDS * sampleRate), 0), sampleRate, RATE);
    });
    const random = createRandom(2, stream);
    for (const timbre of timbres) {
      const made = Array.from({ length: CALLS }, (_, i) => randomCall(timbre, shapes[i % shapes.length], random));
      const table = writeInBackground(made, { background, snrDb: SNR_DB, folder }, random);
      const inputs = made.map((_, i) => join(folder, `${i}.wav`));
      const { calls, grid } = (
        await beginAnalysis(await importCollection({ inputs, tables: [table] }, context), {}, context)
      ).overview;
      for (const [i, contour] of (await contoursOf(calls, grid, context)).entries())
        judged.push({ ...judge(contour, made[parseInt(calls[i].call.recording)]), timbre, name });
    }
    printRow(name, judged.slice(-CALLS * timbres.length));
  }
  for (const timbre of timbres)
    printRow(
      timbre,
      judged.filter((each) => each.timbre === timbre),
    );
  printRow('all', judged);
}
