// Prints the figures of docs/naming.md: `npm run bench:naming`. After `--`, name some collections, or `growth`.
import { existsSync } from 'node:fs';
import { beginAnalysis, continueAnalysis } from '../../src/analysis/analyse.js';
import { typeNames } from '../../src/analysis/types/names.js';
import type { Collection } from '../../src/collection/collection.js';
import type { Context } from '../../src/core/tasks.js';
import { mean } from '../../src/numerics/summary.js';
import { createPool } from '../../workers/pool.js';
import { loadCorpus, RECORDINGS } from '../detection/corpus.js';
import { benchAccuracy } from './accuracy.js';

const GROWTH = { calls: 3500, added: 175 };

/** One finch's recordings, under enough names to give so many calls. */
async function benchGrowth(context: Context): Promise<void> {
  const one = await loadCorpus('bengalese-finch', context);
  const copies = Array.from({ length: Math.ceil((GROWTH.calls + GROWTH.added) / one.calls.length) }, (_, copy) => copy);
  const recordings = copies.flatMap((copy) =>
    one.recordings.map((each) => ({ ...each, name: `${copy}/${each.name}` })),
  );
  const calls = copies.flatMap((copy) =>
    one.calls.map((call) => ({ ...call, id: `${copy}_${call.id}`, recording: `${copy}/${call.recording}` })),
  );
  const first = (count: number): Collection => ({ recordings, calls: calls.slice(0, count), problems: [] });
  const start = performance.now();
  const earlier = await beginAnalysis(first(GROWTH.calls), {}, context);
  const mapped = performance.now();
  const { overview } = await continueAnalysis(first(GROWTH.calls + GROWTH.added), {}, context, { earlier });
  const ratio = (performance.now() - mapped) / (mapped - start);
  const [before, after] = [earlier.overview, overview].map(typeNames);
  const hasMoved = (call: number): boolean =>
    before[call] !== after[call] ||
    [0, 1].some((axis) => overview.map.data[2 * call + axis] !== earlier.overview.map.data[2 * call + axis]);
  const added = after
    .slice(GROWTH.calls)
    .map((type, i) => Number(type === before[(GROWTH.calls + i) % one.calls.length]));
  console.log(
    `Adding ${overview.newCalls} calls took ${ratio.toFixed(2)} of the time of the first map, and moved ${[...before.keys()].filter(hasMoved).length}. ${mean(added).toFixed(3)} joined their originals' types.`,
  );
}

const runner = createPool();
try {
  if (!existsSync(RECORDINGS)) console.warn('../shared is absent: skipping the benchmark of naming.');
  else {
    const wanted = process.argv.slice(2);
    await benchAccuracy(wanted, { runner });
    if (wanted.length === 0 || wanted.includes('growth')) await benchGrowth({ runner });
  }
} finally {
  await runner.close();
}
