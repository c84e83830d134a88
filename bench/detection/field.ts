// Detection under echo and recorded backgrounds, and from examples, as scored by the independent yardstick.
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import { findCandidates, judgeCandidates, type Answer } from '../../src/detection/examples/search.js';
import { answersFrom } from '../../src/detection/examples/similar.js';
import { sharedShare, spread } from '../../src/detection/pieces.js';
import type { Span } from '../../src/detection/types.js';
import { reference, yardstick } from '../manifold/yardsticks.js';
import { loadCorpus, score } from './corpus.js';

const BIRDS = ['zebra-finch', 'bengalese-finch', 'scale-throated-hermit', 'monk-parakeet', 'long-billed-hermit'];
/** The echo's level, a background, and how far that lies below the calls, in decibels. */
const CONDITIONS: readonly (readonly [echoDb?: number, background?: string, snrDb?: number])[] = [
  [],
  [-15],
  [-10],
  [-5],
  [-10, 'birds', 20],
  [-10, 'tropical-chorus', 15],
  [-20, 'rain', 15],
  [-10, 'crickets', 20],
];
const TAUGHT = ['neotropical-bats', 'spinetail', 'golden-crowned-warbler'];
const ANSWERS = [0, 10, 20];

function f1(measure: string, corpus: string, ...flags: readonly (string | number)[]): string {
  return (
    JSON.parse(yardstick('field.py', measure, reference('recordings', corpus), ...flags)) as { f1: number }
  ).f1.toFixed(2);
}

export function benchNotes(): void {
  console.log(`\nF1 of --unit note: ${BIRDS.join(', ')}`);
  for (const [echoDb, background, snrDb = 0] of CONDITIONS) {
    const echo = echoDb === undefined ? [] : ['--echo', echoDb];
    const noise = background ? ['--noise', reference('backgrounds', `${background}.flac`), '--snr', snrDb] : [];
    const figures = BIRDS.map((bird) => f1('notes', bird, '--unit', 'note', ...echo, ...noise));
    console.log(
      `  echo ${echoDb ?? 'none'}, ${background ? `${background} at ${snrDb} dB` : 'as recorded'}: ${figures.join(', ')}`,
    );
  }
}

export function benchExamples(): void {
  console.log('\nF1 from five examples of each label, on the other calls');
  for (const corpus of [...TAUGHT, ...BIRDS.slice(0, -1)]) console.log(`  ${corpus}: ${f1('examples', corpus)}`);
}

/** The published marks answer for the user. The examples are not those of the yardstick. */
export async function benchAnswers(context: Context): Promise<void> {
  console.log(`\nF1 from five other examples, after ${ANSWERS.join(', ')} answers on the most doubtful finds`);
  for (const corpus of TAUGHT) {
    const { recordings, calls } = await loadCorpus(corpus, context);
    const examples = [...groupBy(calls, ({ label }) => label).values()].flatMap((group) => spread(group, 5));
    const others = calls.filter((call) => !examples.includes(call));
    const lieOn = (marks: typeof calls, find: Span & { recording: string }): boolean =>
      marks.some((mark) => mark.recording === find.recording && sharedShare(mark, find) > 0.5);
    const { candidates } = await findCandidates(recordings, examples, {}, context);
    const answers: Answer[] = answersFrom(examples, true);
    const figures: string[] = [];
    for (let count = 0; count <= Math.max(...ANSWERS); count++) {
      const finds = judgeCandidates(candidates, answers).filter((find) => !lieOn(examples, find));
      if (ANSWERS.includes(count))
        figures.push(
          score(
            others,
            finds.filter(({ doubtful }) => !doubtful),
          ).f1.toFixed(2),
        );
      const asked = finds
        .filter((find) => find.score < 1)
        .sort((a, b) => Math.abs(a.score - 0.5) - Math.abs(b.score - 0.5));
      if (asked.length > 0) answers.push({ ...asked[0], wanted: lieOn(others, asked[0]) });
    }
    console.log(`  ${corpus}: ${figures.join(', ')}`);
  }
}
