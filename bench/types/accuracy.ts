// How well the types and the map agree with labels that Pipit is not shown.
import { beginAnalysis } from '../../src/analysis/analyse.js';
import { typeNames } from '../../src/analysis/types/names.js';
import { marksBesides, type Collection } from '../../src/collection/collection.js';
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import { nearestAmong } from '../../src/numerics/nearest.js';
import { createRandom, permutation } from '../../src/numerics/random.js';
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

/** The share of calls that are right when each type is paired with at most one label, the largest overlaps first. */
function accuracyOf(labels: readonly string[], names: readonly string[]): number {
  const overlaps = [...groupBy(labels.keys(), (call) => `${labels[call]} ${names[call]}`).values()];
  const paired: number[][] = [];
  for (const calls of overlaps.sort((a, b) => b.length - a.length))
    if (paired.every(([call]) => labels[call] !== labels[calls[0]] && names[call] !== names[calls[0]]))
      paired.push(calls);
  return paired.flat().length / labels.length;
}

async function sort(collection: Collection, context: Context): Promise<{ types: number; summary: string }> {
  const { overview } = await beginAnalysis(collection, {}, context);
  const [labels, names, all] = [
    overview.calls.map(({ call }) => call.label),
    typeNames(overview),
    [...overview.calls.keys()],
  ];
  const onMap = mean(
    nearestAmong(overview.map, all, all, 1).map(({ rows }, call) => Number(labels[rows[0]] === labels[call])),
  );
  const [types, unsorted] = [overview.tree.found, names.filter((name) => name === '').length];
  const scores = `V-measure ${vMeasure(labels, names).toFixed(3)}, accuracy ${accuracyOf(labels, names).toFixed(3)}, map ${onMap.toFixed(3)}`;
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

const POOLED = ['bengalese-finch', 'zebra-finch', 'long-billed-hermit', 'scale-throated-hermit'];
const SEEDS = [1, 2, 3];

function someOf<Item>(items: readonly Item[], count: number, seed: number): Item[] {
  return Array.from(
    permutation(items.length, createRandom(seed, items.length)).subarray(0, count).sort(),
    (i) => items[i],
  );
}

/** Many types of three calls each, and whole songs from near and far. */
export async function benchRepertoires(_: string, context: Context): Promise<void> {
  const birds = await Promise.all(POOLED.map((name) => loadCorpus(name, context)));
  const all = birds.flatMap(({ calls }, bird) => calls.map((call) => ({ ...call, label: `${bird} ${call.label}` })));
  for (const seed of SEEDS) {
    const calls = [...groupBy(all, ({ label }) => label).values()].flatMap((own) => someOf(own, 3, seed));
    const pool = { ...birds[0], recordings: birds.flatMap(({ recordings }) => recordings), calls };
    console.log(`four birds pooled, draw ${seed}: ${(await sort(pool, context)).summary}`);
  }
  const near = await loadCorpus('ovenbird', context);
  const named = near.calls.map((call) => ({ ...call, label: call.covariates.individual }));
  console.log(`ovenbird: ${(await sort({ ...near, calls: named }, context)).summary}`);
  const ranges = await loadCorpus('ovenbird-ranges', context);
  console.log(`ovenbird-ranges: ${(await sort(ranges, context)).summary}`);
  for (const seed of SEEDS)
    console.log(
      `  300 of them, draw ${seed}: ${(await sort({ ...ranges, calls: someOf(ranges.calls, 300, seed) }, context)).summary}`,
    );
}
