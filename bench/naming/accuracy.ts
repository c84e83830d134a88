// How well calls are named from a few of each label, with all labels known and with a third of them strangers.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beginAnalysis } from '../../src/analysis/analyse.js';
import type { Overview } from '../../src/analysis/analysis.js';
import type { Collection } from '../../src/collection/collection.js';
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import { gatherCalls } from '../../src/detection/gather.js';
import { mean } from '../../src/numerics/summary.js';
import { evenly } from '../../src/statistics/naming/distances.js';
import { nameCalls, valuesOf } from '../../src/statistics/naming/name-calls.js';
import { loadCorpus, RECORDINGS } from '../detection/corpus.js';

const UNMARKED = 'unmarked';
/** Each collection, its column, and how many calls of each value are taught. */
const COLLECTIONS = [
  ['bengalese-finch', 'label', 5],
  ['zebra-finch', 'label', 5],
  ['ovenbird', 'individual', 3],
  ['ovenbird-ranges', 'label', 3],
  ['neotropical-bats', 'label', 5],
  ['long-billed-hermit', 'label', 3],
  ['scale-throated-hermit', 'label', 5],
  // None of these had a part in setting naming's constants. Keep it so.
  ['golden-crowned-warbler', 'site', 3],
  ['monk-parakeet', 'individual', 2],
  ['spinetail', 'label', 2],
  [UNMARKED, 'file', 5],
] as const;

/** The notes that Pipit detects in wild birds, a species at a time. Each recording stands for one bird. */
async function wildNotes(context: Context): Promise<Collection> {
  const [folder, found] = [join(RECORDINGS, '..', UNMARKED), [] as Collection[]];
  for (const species of readdirSync(folder).sort())
    found.push(await gatherCalls({ inputs: [join(folder, species)], detection: { unit: 'note' } }, context));
  return {
    recordings: found.flatMap(({ recordings }) => recordings),
    calls: found.flatMap(({ calls }) => calls),
    problems: [],
  };
}

interface Answer {
  readonly isKnown: boolean;
  /** For a stranger, no name is the right one. */
  readonly isRight: boolean;
  /** Whether a name was given, with a probability of 0.9 or more. */
  readonly isSure: boolean;
}

/** For the calls that have a value and are not taught. */
async function answersTo(
  overview: Overview,
  truth: readonly string[],
  taught: ReadonlySet<number>,
  context: Context,
): Promise<Answer[]> {
  const calls = overview.calls.map((each, index) => ({
    ...each,
    call: { ...each.call, label: taught.has(index) ? truth[index] : '' },
  }));
  const { names, predictions } = await nameCalls({ ...overview, calls }, 'label', {}, context);
  return predictions.flatMap(({ name, probability }, call) => {
    if (taught.has(call) || !truth[call]) return [];
    const isKnown = names.includes(truth[call]);
    return { isKnown, isRight: name === (isKnown ? truth[call] : ''), isSure: name !== '' && probability >= 0.9 };
  });
}

const right = (answers: readonly Answer[]): string =>
  answers.length > 0
    ? `${mean(answers.map(({ isRight }) => Number(isRight))).toFixed(3)} of ${answers.length}`
    : 'none';

const summaryOf = (answers: readonly Answer[]): string =>
  `named ${right(answers.filter(({ isKnown }) => isKnown))}, strangers refused ${right(answers.filter(({ isKnown }) => !isKnown))}, right at 0.9 or more ${right(answers.filter(({ isSure }) => isSure))}`;

/** Each third of the values takes its turn as the strangers. `wanted` limits the collections, unless it is empty. */
export async function benchAccuracy(wanted: readonly string[], context: Context): Promise<void> {
  for (const [name, column, count] of COLLECTIONS) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    const collection = await (name === UNMARKED ? wildNotes(context) : loadCorpus(name, context));
    const { overview } = await beginAnalysis(collection, {}, context);
    const truth = valuesOf(
      overview.calls.map(({ call }) => call),
      column,
    );
    const byValue = groupBy(truth.keys(), (call) => truth[call]);
    const groups = [...byValue.keys()].sort().flatMap((value) => (value ? [byValue.get(value) as number[]] : []));
    const choices = {
      first: groups.map((own) => own.slice(0, count)),
      spread: groups.map((own) => evenly(own, count)),
    };
    for (const [choice, examples] of Object.entries(choices)) {
      const without = (third: number): Promise<Answer[]> =>
        answersTo(overview, truth, new Set(examples.filter((_, value) => value % 3 !== third).flat()), context);
      console.log(`${name}, ${groups.length} values, ${choice} ${count}`);
      console.log(`  all known:       ${summaryOf(await without(-1))}`);
      console.log(`  a third unknown: ${summaryOf((await Promise.all([0, 1, 2].map(without))).flat())}`);
    }
  }
}
