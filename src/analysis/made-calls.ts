// The synthetic calls of an analysis, read as one list. Their indices count all its calls, except those within a blend.
import { bisectRight, cumsum } from 'd3-array';
import { sum } from '../numerics/summary.js';
import type { Analysis, DenoisedModel, PartialModel, Recipe, SyntheticCall } from './analysis.js';
import { isFinished } from './results.js';
import { callAt, countOf, rangeAround } from './synthesis/packed.js';

export type MadeCall = SyntheticCall & Recipe;

/** A list whose items are made when they are asked for. An array is one too. */
export interface Listing<Item> {
  readonly length: number;
  slice(start?: number, end?: number): Item[];
}

export const syntheticCount = (models: readonly PartialModel[]): number =>
  sum(models.filter(isFinished).map(({ synthetic }) => countOf(synthetic)));

/** A model's synthetic call, with the indices that its real calls have in the overview. */
export const inOverview = ({ members }: DenoisedModel, call: SyntheticCall): SyntheticCall => ({
  ...call,
  around: members[call.around],
  nearest: members[call.nearest],
});

/** Those made around some calls, in the order of those. Default: around all. */
export function madeCalls(
  { calls, models }: Analysis,
  around: readonly number[] = [...calls.keys()],
): Listing<MadeCall> {
  const spans = around.map((index) => rangeAround(models[calls[index].model].synthetic, calls[index].member));
  const ends = cumsum(spans, ({ start, end }: (typeof spans)[number]) => end - start);
  const length = ends.at(-1) ?? 0;
  const at = (row: number): MadeCall => {
    const place = bisectRight(ends, row);
    const model = models[calls[around[place]].model];
    return { ...inOverview(model, callAt(model.synthetic, spans[place].end - ends[place] + row)), model };
  };
  return {
    length,
    slice: (start = 0, end = length) => Array.from({ length: Math.min(end, length) - start }, (_, i) => at(start + i)),
  };
}

/** An id holds that of the call which it was made around, so few need be read. */
export function findMade(analysis: Analysis, id: string): MadeCall | undefined {
  const around = [...analysis.calls.keys()].filter((index) => id.includes(analysis.calls[index].call.id));
  return madeCalls(analysis, around)
    .slice()
    .find((call) => call.id === id);
}
