// Prints the figures of docs/naming.md on finches and on growth: `npm run bench:naming`.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beginAnalysis, continueAnalysis } from '../../src/analysis/analyse.js';
import { withDetails } from '../../src/analysis/results.js';
import { typeNames } from '../../src/analysis/types/names.js';
import { importCollection } from '../../src/collection/collect.js';
import type { Collection } from '../../src/collection/collection.js';
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import { mean } from '../../src/numerics/summary.js';
import { evenly } from '../../src/statistics/naming/distances.js';
import { nameCalls } from '../../src/statistics/naming/name-calls.js';
import { createPool } from '../../workers/pool.js';
import { RECORDINGS } from '../detection/corpus.js';

const EXAMPLES = 5;
const GROWTH = { calls: 3500, added: 175 };

const load = (name: string, context: Context): Promise<Collection> =>
  importCollection(
    { inputs: [join(RECORDINGS, name, 'audio')], tables: [join(RECORDINGS, name, 'calls.csv')] },
    context,
  );

async function benchNames(name: string, context: Context): Promise<void> {
  const collection = await load(name, context);
  const results = await beginAnalysis(collection, {}, context);
  const truth = results.overview.calls.map(({ call }) => call);
  const byLabel = [...groupBy(truth, ({ label }) => label).values()];
  const choices = {
    first: byLabel.map((own) => own.slice(0, EXAMPLES)),
    spread: byLabel.map((own) => evenly(own, EXAMPLES)),
  };
  for (const [choice, examples] of Object.entries(choices)) {
    const taught = new Set(examples.flat());
    const calls = truth.map((call) => (taught.has(call) ? call : { ...call, label: '' }));
    const { predictions } = await nameCalls(
      withDetails(results, { ...collection, calls }).overview,
      'label',
      {},
      context,
    );
    const asked = [...truth.keys()].filter((call) => !taught.has(truth[call]));
    const right = (some: number[]): string =>
      mean(some.map((call) => Number(predictions[call].name === truth[call].label))).toFixed(3);
    const sure = asked.filter((call) => predictions[call].name && predictions[call].probability >= 0.9);
    console.log(`${name}, ${choice} five: ${right(asked)} right; of ${sure.length} at 0.9 or more, ${right(sure)}`);
  }
}

/** One finch's recordings, under enough names to give so many calls. */
async function benchGrowth(context: Context): Promise<void> {
  const one = await load('bengalese-finch', context);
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
    for (const name of ['bengalese-finch', 'zebra-finch']) await benchNames(name, { runner });
    await benchGrowth({ runner });
  }
} finally {
  await runner.close();
}
