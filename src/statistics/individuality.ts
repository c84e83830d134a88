// How much calls say about who made them: the repeatability of each measurement (Lessells and Boag, 1987), and the
// information statistic of Beecher (1989).
import { listed, plural } from '../core/words.js';
import { multiplyTransposed } from '../numerics/dense.js';
import { sum } from '../numerics/summary.js';
import { gramOf, sideBySide, whitening } from './inference/algebra.js';
import { scoresOnAxis } from './axes.js';
import { birdsOf } from './design/birds.js';
import { cellsOf, columnsOf, namesFoundType } from './design/columns.js';
import { figure, inWords, signed } from './format.js';
import { occasionsOf } from './design/visits.js';
import { countsWithin, groupingOf, type Grouping } from './inference/grouping.js';
import { adjustedFor, columnsFor } from './inference/linear.js';
import { aboutDropped, completeIn, leavingRoom, nuisanceOf, type Study } from './design/question.js';
import { birdModel, information, normalInterval, withInterval } from './inference/repeatability.js';
import { knownIn, picked, varies } from './sample.js';
import type { Interval, Named, Sample } from './types.js';

export interface Repeatability extends Named, Interval {
  readonly calls: number;
  readonly birds: number;
  /** The share of the variance that lies between birds. Chance can take it below 0. */
  readonly repeatability: number;
  readonly bits: number;
}

export interface Individuality {
  readonly column: string;
  readonly birds: number;
  readonly calls: number;
  readonly adjustedFor: readonly string[];
  /** The most repeatable first. */
  readonly measurements: readonly Repeatability[];
  /** Summed over the principal components of the standardised measurements that nearly every call has. */
  readonly beecher?: Interval & { readonly bits: number; readonly components: number; readonly calls: number };
  readonly summary: readonly string[];
  /** What the summary should not be quoted without. */
  readonly warnings: readonly string[];
}

/** A measurement counts towards Beecher's statistic if it has at least this share of the calls that the fullest has. */
const NEARLY_ALL = 0.9;

const asRepeatability = (bits: number): number => 1 - 4 ** -bits;

function summarise({ birds, measurements, beecher, adjustedFor: others }: Omit<Individuality, 'summary'>): string[] {
  const within = ({ low, high }: Interval, write: (value: number) => string): string =>
    Number.isFinite(high)
      ? `95% interval ${write(Math.max(low, 0))} to ${write(Math.max(high, 0))}`
      : 'too few birds for an interval';
  const [best] = measurements;
  const after = others.length > 0 ? `, after adjusting for ${listed(others)}` : '';
  const among = `Among ${plural(birds, 'bird')}${after}`;
  const all = plural(measurements.length, 'measurement');
  return [
    best.repeatability > 0
      ? `${among}, the most repeatable of ${all} is ${inWords(best.title)} (repeatability ${signed(best.repeatability)}, ${within(best, signed)}).`
      : `${among}, there is no detectable repeatability in any of ${all}.`,
    ...(beecher
      ? [
          `Together the measurements carry ${beecher.bits > 0 ? `${figure(beecher.bits)} bits of` : 'no detectable'} information on identity (Beecher’s Hs, ${within(beecher, figure)}).`,
        ]
      : []),
  ];
}

function cautions(
  { calls }: Sample,
  used: readonly number[],
  birds: Grouping,
  { visit }: Study,
  adjusted: readonly string[],
): string[] {
  const kept = picked(calls, used);
  const occasions = occasionsOf(kept, visit);
  const once = countsWithin(birds, groupingOf(occasions?.names ?? cellsOf(kept, 'file'))).filter(
    (count) => count === 1,
  );
  const lone = `${once.length === birds.count ? 'All' : `${once.length} of`} the ${birds.count} birds ${once.length === 1 ? 'has' : 'have'} only one ${occasions ? 'visit' : 'recording'}, so whatever`;
  const types = columnsOf(kept).find(namesFoundType);
  const isMixed =
    types &&
    !adjusted.some((column) => column === types || column === 'label') &&
    new Set(cellsOf(kept, types).filter(Boolean)).size > 1;
  return [
    `Repeatability and Hs use the calls as recorded. ${once.length > 0 ? lone : 'Whatever'} differs between the birds’ recordings, such as the day, background, distance or equipment, counts as individuality.`,
    ...(isMixed
      ? [
          'The calls are of several types. If each bird uses several, that lowers repeatability: choose one type, or adjust for type.',
        ]
      : []),
    ...(used.length < calls.length
      ? [`This leaves out ${plural(calls.length - used.length, 'call')} with an unknown bird or a missing value.`]
      : []),
  ];
}

/** Undefined where no column names the birds, or too few birds have several calls. */
export function describeIndividuality(sample: Sample, study: Study): Individuality | undefined {
  const named = birdsOf(sample.calls, study.bird);
  if (!named) return undefined;
  const { column, names } = named;
  const birdsIn = (calls: readonly number[]): Grouping => groupingOf(picked(names, calls));
  const usable = (variables: Study['adjust']): number[] =>
    completeIn(names.length, variables).filter((call) => names[call]);
  const asked = study.adjust.filter((other) => other.column !== column);
  const complete = usable(asked);
  if (complete.length === 0) return undefined;
  const adjust = leavingRoom(asked, complete, birdsIn(complete), 1);
  const used = usable(adjust);
  const columns = sample.measurements
    .map((each) => ({ ...each, calls: picked(used, knownIn(picked(each.values, used))) }))
    .filter(({ values, calls }) => varies(picked(values, calls)));
  const measurements = columns.flatMap(({ name, title, values, calls }) => {
    const model = birdModel(birdsIn(calls), nuisanceOf(adjust, calls));
    const found = information(picked(values, calls), model, sample.seed);
    if (!found || !Number.isFinite(found[0])) return [];
    const { bits, low, high } = withInterval(found, model);
    const normal = normalInterval(bits, model);
    const shares = {
      repeatability: asRepeatability(bits),
      low: Math.min(Math.max(asRepeatability(Math.min(low, normal.low)), 0), asRepeatability(bits)),
      high: asRepeatability(Math.max(high, normal.high)),
    };
    return [{ name, title, calls: calls.length, birds: model.birds.count, ...shares, bits }];
  });
  if (measurements.length === 0) return undefined;

  const fullest = Math.max(...columns.map(({ calls }) => calls.length));
  const joint = columns.filter(({ calls }) => calls.length >= NEARLY_ALL * fullest);
  const calls = used.filter((call) => joint.every(({ values }) => Number.isFinite(values[call])));
  const standard = sideBySide(calls.length, ...joint.map(({ values }) => columnsFor(picked(values, calls))));
  const nuisance = nuisanceOf(adjust, calls);
  const [left, model] = [adjustedFor(nuisance, standard), birdModel(birdsIn(calls), nuisance)];
  const components = multiplyTransposed(left, whitening(gramOf(left), 1e-8 * calls.length));
  const each = Array.from(
    { length: components.columns },
    (_, axis) => information(scoresOnAxis(components, axis), model, sample.seed) ?? [NaN],
  );
  const total = each.at(0)?.map((_, draw) => sum(each.map((bits) => bits[draw])));
  const adjusted = adjust.map((other) => other.column);
  const found = {
    column,
    birds: birdsIn(used).count,
    calls: used.length,
    adjustedFor: adjusted,
    measurements: measurements.sort((a, b) => b.repeatability - a.repeatability),
    beecher:
      total && Number.isFinite(total[0])
        ? { ...withInterval(total, model), components: components.columns, calls: calls.length }
        : undefined,
    warnings: [
      ...cautions(sample, used, birdsIn(used), study, adjusted),
      ...aboutDropped(asked, adjust, 'birds'),
      ...named.caveats,
    ],
  };
  return { ...found, summary: summarise(found) };
}
