// How well the types and the map agree with labels that Pipit is not shown.
import { beginAnalysis } from '../../src/analysis/analyse.js';
import { nearestAmong } from '../../src/analysis/types/clusters.js';
import { typeNames } from '../../src/analysis/types/names.js';
import { marksBesides, type Collection } from '../../src/collection/collection.js';
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import { mean, sum } from '../../src/numerics/summary.js';
import { addPinkNoise, loadCorpus } from '../detection/corpus.js';

const MIXED = [
  'zebra-finch',
  'long-billed-hermit',
  'neotropical-bats',
  'bengalese-finch',
  'scale-throated-hermit',
  'spinetail',
];
const FEWEST_ALONE = 16;

function entropyOf(values: readonly string[]): number {
  const shares = [...groupBy(values, (value) => value).values()].map(({ length }) => length / values.length);
  return -sum(shares.map((share) => share * Math.log(share)));
}

/** 1 where two sortings agree, and 0 where one says nothing of the other. */
function vMeasure(first: readonly string[], second: readonly string[]): number {
  const apart = entropyOf(first) + entropyOf(second);
  return (2 * (apart - entropyOf(first.map((value, i) => `${value} ${second[i]}`)))) / apart;
}

async function sort(collection: Collection, context: Context): Promise<{ types: number; summary: string }> {
  const { overview } = await beginAnalysis(collection, {}, context);
  const [labels, names, all] = [
    overview.calls.map(({ call }) => call.label),
    typeNames(overview),
    [...overview.calls.keys()],
  ];
  const onMap = mean(
    nearestAmong(overview.map, all, all, 1).map(({ calls }, call) => Number(labels[calls[0]] === labels[call])),
  );
  const [types, unsorted] = [overview.tree.found, names.filter((name) => name === '').length];
  const scores = `V-measure ${vMeasure(labels, names).toFixed(3)}, map ${onMap.toFixed(3)}`;
  return { types, summary: `${new Set(labels).size} labels, ${types} types, ${unsorted} unsorted; ${scores}` };
}

export async function benchAccuracy(folder: string, context: Context): Promise<void> {
  for (const name of [...MIXED, 'monk-parakeet', 'golden-crowned-warbler']) {
    const collection = await loadCorpus(name, context);
    if (MIXED.includes(name)) console.log(`${name}: ${(await sort(collection, context)).summary}`);
    if (name.endsWith('finch'))
      console.log(
        `  in pink noise at 5 dB: ${(await sort(await addPinkNoise(collection, 5, folder), context)).summary}`,
      );
    const alone: number[] = [];
    for (const calls of groupBy(collection.calls, ({ label }) => label).values())
      if (calls.length >= FEWEST_ALONE)
        alone.push(
          (await sort({ ...collection, calls, otherMarks: marksBesides(collection.calls, calls) }, context)).types,
        );
    console.log(`  ${name}, types in each label alone: ${alone.join(' ') || 'too few calls'}`);
  }
}
