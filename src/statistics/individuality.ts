// How much calls say about who made them: the repeatability of each measurement (Lessells and Boag, 1987), and the
// information statistic of Beecher (1989).
import { plural } from '../core/words.js';
import { multiply, multiplyTransposed } from '../numerics/dense.js';
import { dot } from '../numerics/floats.js';
import { fromRows, row } from '../numerics/matrix.js';
import { createRandom } from '../numerics/random.js';
import { median, quantile, sum } from '../numerics/summary.js';
import { gramOf, sideBySide, whitening } from './algebra.js';
import { scoresOnAxis } from './axes.js';
import { cellsOf, columnsOf, namesFoundType } from './columns.js';
import { birdColumnOf, isUnknown } from './design.js';
import { widening } from './effects.js';
import { figure, inWords, listed, signed } from './format.js';
import { asColumn, centred, groupingOf, meansBy, sizesOf, type Grouping } from './grouping.js';
import { adjustedFor, columnsFor } from './linear.js';
import { completeIn, nuisanceOf, type Study } from './question.js';
import { knownIn, picked, resampleCounts, varies } from './sample.js';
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
  readonly warnings: readonly string[];
}

/** A measurement counts towards Beecher's statistic if it has at least this share of the calls that the fullest has. */
const NEARLY_ALL = 0.9;

const RESAMPLES = 500;

/**
 * Beecher's statistic of one variable, −½·log₂(1 − R) for a repeatability R, and then the same for each resample of
 * the birds. Undefined unless two birds, or more, have several calls.
 */
function information(values: readonly number[], birds: Grouping, seed: number): number[] | undefined {
  const sizes = Array.from(sizesOf(birds));
  if (sizes.filter((size) => size > 1).length < 2) return undefined;
  const means = meansBy(centred(asColumn(values)), birds).data;
  const inside = meansBy(asColumn(centred(asColumn(values), birds).data.map((value) => value ** 2)), birds).data;
  const parts = sizes.map((size, bird) => [
    1,
    size,
    size ** 2,
    size * means[bird],
    size * means[bird] ** 2,
    size * inside[bird],
  ]);
  const draws = multiply(resampleCounts(birds.count, RESAMPLES, createRandom(seed, 10)), fromRows(parts));
  const totals = parts[0].map((_, which) => sum(parts.map((part) => part[which])));
  return [totals, ...Array.from({ length: RESAMPLES }, (_, draw) => row(draws, draw))].map(
    ([count, calls, squaredSizes, total, squares, within]) => {
      const f = Math.max(squares - total ** 2 / calls, 0) / (count - 1) / (within / (calls - count));
      const callsPerBird = (calls - squaredSizes / calls) / (count - 1);
      return Math.log2((f + callsPerBird - 1) / callsPerBird) / 2;
    },
  );
}

/** The resamples' spread, put around the estimate and widened for few birds. */
function withInterval([bits, ...resampled]: readonly number[], birds: number): Interval & { bits: number } {
  const draws = resampled.filter(Number.isFinite);
  const [low, high] = [0.025, 0.975].map((share) => bits + widening(birds - 1) * (quantile(draws, share) - median(draws)));
  return { bits, low, high };
}

/**
 * No resample holds a bird more unusual than those that were recorded, so their upper limit is too low. This is the
 * one for normally distributed birds, by Wilson and Hilferty's approximation to χ².
 */
function normalCeiling(bits: number, birds: Grouping): number {
  const [sizes, calls] = [sizesOf(birds), birds.index.length];
  const callsPerBird = (calls - dot(sizes, sizes) / calls) / (birds.count - 1);
  const variance = 2 / (9 * (birds.count - 1));
  const least = Math.max(1 - variance - 1.96 * Math.sqrt(variance), 0) ** 3;
  const f = callsPerBird * (4 ** bits - 1) + 1;
  return Math.log2((f / least + callsPerBird - 1) / callsPerBird) / 2;
}

const asRepeatability = (bits: number): number => 1 - 4 ** -bits;

function summarise({ birds, measurements, beecher, adjustedFor: others }: Omit<Individuality, 'summary'>): string[] {
  const within = ({ low, high }: Interval, write: (value: number) => string): string =>
    Number.isFinite(high) ? `95% interval ${write(low)} to ${write(high)}` : 'too few birds for an interval';
  const [best] = measurements;
  const after = others.length > 0 ? `, after adjusting for ${listed(others)}` : '';
  return [
    `Among ${plural(birds, 'bird')}${after}, the most repeatable of ${plural(measurements.length, 'measurement')} is ${inWords(best.title)} (repeatability ${signed(best.repeatability)}, ${within(best, signed)}).`,
    ...(beecher
      ? [
          `Together the measurements carry ${figure(beecher.bits)} bits of information on identity (Beecher’s Hs, ${within(beecher, figure)}).`,
        ]
      : []),
  ];
}

function cautions({ calls }: Sample, used: readonly number[], birds: Grouping, adjusted: readonly string[]): string[] {
  const kept = picked(calls, used);
  const recordings = new Set(kept.map(({ recording }) => recording)).size;
  const types = columnsOf(kept).find(namesFoundType);
  const isMixed =
    types &&
    !adjusted.some((column) => column === types || column === 'label') &&
    new Set(cellsOf(kept, types).filter(Boolean)).size > 1;
  return [
    `These use the calls as recorded. ${recordings <= birds.count ? 'The birds have one recording each, so whatever' : 'Whatever'} differs between the birds’ recordings, such as background, distance or equipment, counts as individuality.`,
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
  const column = birdColumnOf(sample.calls, study.bird);
  if (column === undefined) return undefined;
  const names = cellsOf(sample.calls, column);
  const adjust = study.adjust.filter((other) => other.column !== column);
  const used = completeIn(names.length, adjust).filter((call) => !isUnknown(names[call]));
  const birdsOf = (calls: readonly number[]): Grouping => groupingOf(picked(names, calls));
  const columns = sample.measurements
    .map((each) => ({ ...each, calls: picked(used, knownIn(picked(each.values, used))) }))
    .filter(({ values, calls }) => varies(picked(values, calls)));
  const measurements = columns.flatMap(({ name, title, values, calls }) => {
    const birds = birdsOf(calls);
    const found = information(
      [...adjustedFor(nuisanceOf(adjust, calls), asColumn(picked(values, calls))).data],
      birds,
      sample.seed,
    );
    if (!found || !Number.isFinite(found[0])) return [];
    const { bits, low, high } = withInterval(found, birds.count);
    const shares = {
      repeatability: asRepeatability(bits),
      low: Math.min(Math.max(asRepeatability(low), 0), asRepeatability(bits)),
      high: asRepeatability(Math.max(high, normalCeiling(bits, birds))),
    };
    return [{ name, title, calls: calls.length, birds: birds.count, ...shares, bits }];
  });
  if (measurements.length === 0) return undefined;

  const fullest = Math.max(...columns.map(({ calls }) => calls.length));
  const joint = columns.filter(({ calls }) => calls.length >= NEARLY_ALL * fullest);
  const calls = used.filter((call) => joint.every(({ values }) => Number.isFinite(values[call])));
  const standard = sideBySide(calls.length, ...joint.map(({ values }) => columnsFor(picked(values, calls))));
  const left = adjustedFor(nuisanceOf(adjust, calls), standard);
  const components = multiplyTransposed(left, whitening(gramOf(left), 1e-8 * calls.length));
  const each = Array.from(
    { length: components.columns },
    (_, axis) => information(scoresOnAxis(components, axis), birdsOf(calls), sample.seed) ?? [NaN],
  );
  const total = each.at(0)?.map((_, draw) => sum(each.map((bits) => bits[draw])));
  const adjusted = adjust.map((other) => other.column);
  const found = {
    column,
    birds: birdsOf(used).count,
    calls: used.length,
    adjustedFor: adjusted,
    measurements: measurements.sort((a, b) => b.repeatability - a.repeatability),
    beecher:
      total && Number.isFinite(total[0])
        ? { ...withInterval(total, birdsOf(calls).count), components: components.columns, calls: calls.length }
        : undefined,
    warnings: cautions(sample, used, birdsOf(used), adjusted),
  };
  return { ...found, summary: summarise(found) };
}
