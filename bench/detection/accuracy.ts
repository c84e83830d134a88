import type { Call, Collection } from '../../src/collection/collection.js';
import { secondsOf } from '../../src/collection/recordings.js';
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import { detectCalls } from '../../src/detection/detect.js';
import { findSimilar } from '../../src/detection/examples/similar.js';
import { spread } from '../../src/detection/pieces.js';
import { tightenCalls } from '../../src/detection/tighten.js';
import { createRandom } from '../../src/numerics/random.js';
import { median } from '../../src/numerics/summary.js';
import { addPinkNoise, loadCorpus, score } from './corpus.js';

const FINCHES = ['zebra-finch', 'bengalese-finch'];
const FIELD_CLIPS = ['monk-parakeet', 'long-billed-hermit'];

export async function benchEnergy(context: Context): Promise<void> {
  console.log('\nDefault detection');
  for (const name of [...FINCHES, 'scale-throated-hermit', ...FIELD_CLIPS, 'ovenbird', 'neotropical-bats']) {
    const { recordings, calls } = await loadCorpus(name, context);
    const found = await detectCalls(recordings, {}, context);
    const figures = Object.entries(score(calls, found.calls)).map(([figure, value]) => `${figure} ${value.toFixed(3)}`);
    console.log(`  ${name} (${found.settings.unit}): ${figures.join(', ')}`);
  }
}

async function similarF1(
  { recordings }: Collection,
  marked: readonly Call[],
  examples: number,
  context: Context,
): Promise<string> {
  const found = await findSimilar(recordings, { examples: spread(marked, examples) }, context);
  return score(marked, found.calls).f1.toFixed(2);
}

export async function benchTemplates(context: Context, folder: string): Promise<void> {
  console.log(
    '\nTemplate search, F1 for each type (examples are evenly spread, and come from the recordings searched)',
  );
  for (const name of FINCHES) {
    const clean = await loadCorpus(name, context);
    const noisy = await addPinkNoise(clean, 5, folder);
    const types = [...groupBy(clean.calls, ({ label }) => label)].sort(([a], [b]) => a.localeCompare(b));
    for (const [title, collection, examples] of [
      ['clean, 5 examples', clean, 5],
      ['pink noise, 1 example', noisy, 1],
      ['pink noise, 5 examples', noisy, 5],
    ] as const) {
      const figures = [];
      for (const [label, marked] of types)
        figures.push(`${label} ${await similarF1(collection, marked, examples, context)}`);
      console.log(`  ${name}, ${title}: ${figures.join(', ')}`);
    }
  }
  const ovenbird = await loadCorpus('ovenbird', context);
  const examples = (await tightenCalls(ovenbird.recordings, spread(ovenbird.calls, 5), {}, context)).calls;
  const { recall, precision } = score(
    ovenbird.calls,
    (await findSimilar(ovenbird.recordings, { examples }, context)).calls,
  );
  console.log(`  ovenbird, 5 tightened examples: recall ${recall.toFixed(3)}, precision ${precision.toFixed(3)}`);
}

export async function benchTightening(context: Context): Promise<void> {
  console.log('\nTightening marks that were widened at each end by up to half their length');
  for (const name of [...FINCHES, ...FIELD_CLIPS]) {
    const { recordings, calls } = await loadCorpus(name, context);
    const lengths = new Map(recordings.map((recording) => [recording.name, secondsOf(recording)]));
    const random = createRandom(1);
    const marked = spread(calls, 150);
    const loose = marked.map((call) => {
      const slack = (): number => (random.uniform() * (call.endSeconds - call.startSeconds)) / 2;
      return {
        ...call,
        startSeconds: Math.max(0, call.startSeconds - slack()),
        endSeconds: Math.min(lengths.get(call.recording) ?? 0, call.endSeconds + slack()),
      };
    });
    const truth = new Map(marked.map((call) => [call.id, call]));
    const errorMs = (found: readonly Call[]): string => {
      const errors = found.flatMap((call) =>
        (['startSeconds', 'endSeconds'] as const).map((edge) =>
          Math.abs(call[edge] - (truth.get(call.id) as Call)[edge]),
        ),
      );
      return (1000 * median(errors)).toFixed(1);
    };
    const tight = (await tightenCalls(recordings, loose, {}, context)).calls;
    console.log(
      `  ${name}: median error of an edge ${errorMs(loose)} ms before, ${errorMs(tight)} ms after; recall ${score(marked, tight).recall.toFixed(3)}`,
    );
  }
}
