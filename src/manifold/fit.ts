import { mapConcurrently, type Context } from '../core/tasks.js';
import { row, zeros, type Matrix } from '../numerics/matrix.js';
import { sum } from '../numerics/summary.js';
import { fitAuto } from './auto/denoise.js';
import type { AutoModel } from './auto/predict.js';
import { estimateDimension, type Dimension } from './dimension.js';
import { shareRows, squaredDistance } from './geometry.js';
import { fitPaper, type PaperModel } from './paper/denoise.js';
import { survey, wholeSurvey, type Survey } from './survey.js';
import type { ManifoldFit, ManifoldOptions, PartFit } from './types.js';
import { checkOptions, checkPoints } from './validate.js';
import { describeFindings } from './warnings.js';
import { widenTask } from './widen.js';

type Model = AutoModel | PaperModel;

/** A fit, with what `interpolate` needs. The fields beyond `ManifoldFit` are not for other uses. */
export interface FittedManifold extends ManifoldFit {
  readonly seed: number;
  /** Whether the largest part has a clear dimension. */
  readonly clear: boolean;
  /** Those of the warnings that are about the method's settings, not about the points. */
  readonly methodWarnings: readonly string[];
  readonly models: readonly Model[];
  /** For each point, the row of its part's model that stands for it. */
  readonly place: Uint32Array;
}

interface FittedPart extends PartFit<Model> {
  readonly dimension: Dimension;
}

/** Works on the parts side by side. Several are reported as one stage, since their own stages would be jumbled. */
export function mapParts<Part, Result>(
  parts: readonly Part[],
  work: (part: Part, context: Context, index: number) => Promise<Result>,
  context: Context,
  stage: string,
): Promise<Result[]> {
  if (parts.length === 1) return Promise.all([work(parts[0], context, 0)]);
  return mapConcurrently(
    parts,
    (part, index) => work(part, { ...context, onProgress: undefined }, index),
    context,
    stage,
  );
}

/** With all three given, the paper's algorithm is run just as it stands, on all the points as one part. */
function isFullyGiven(options: ManifoldOptions): options is ManifoldOptions & { readonly dim: number } {
  return options.method === 'paper' && [options.dim, options.epsilon, options.delta].every(Boolean);
}

interface Purpose {
  /** Whether new points must vary as much as the given ones, in ways that show no clear dimension too. Default: false. */
  readonly keepVariety?: boolean;
}

async function fitPart(
  points: Matrix,
  options: ManifoldOptions,
  { keepVariety }: Purpose,
  context: Context,
): Promise<FittedPart> {
  const found = isFullyGiven(options)
    ? { dim: options.dim, clear: true, localEigenvalues: [], neighbourhood: 0 }
    : await estimateDimension(points, options, context);
  const dim =
    keepVariety && !options.dim ? await context.runner.run(widenTask, { points, found: found.dim }) : found.dim;
  const dimension = dim === found.dim ? found : await estimateDimension(points, { dim }, context);
  const fit =
    options.method === 'paper'
      ? fitPaper(points, dimension.dim, options, context)
      : fitAuto(points, dimension, options, context);
  return { ...(await fit), dimension };
}

/** Puts every input row back in its place. An outlier stays where it was, and its radius reaches to the manifold. */
function gather(
  points: Matrix,
  { parts, standIn, outliers: far }: Survey,
  fits: readonly FittedPart[],
): Omit<FittedManifold, 'method' | 'parts' | 'warnings' | 'seed' | 'models' | 'clear' | 'methodWarnings'> {
  const count = points.rows;
  const [part, place] = [new Uint32Array(count), new Uint32Array(count)];
  parts.forEach((members, index) => members.forEach((member, i) => ([part[member], place[member]] = [index, i])));
  const [denoised, outliers] = [zeros(count, points.columns), far.slice()];
  const [variance, radius90] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    [part[i], place[i]] = [part[standIn[i]], place[standIn[i]]];
    const fit = fits[part[i]];
    outliers[i] ||= fit.outliers?.[place[i]] ?? 0;
    denoised.data.set(outliers[i] ? row(points, i) : row(fit.denoised, place[i]), i * points.columns);
    const squared = squaredDistance(denoised, i, fit.denoised, place[i]);
    variance[i] = fit.variance[place[i]] + squared / (points.columns - fit.dim);
    radius90[i] = fit.radius90[place[i]] + Math.sqrt(squared);
  }
  return { denoised, variance, radius90, outliers, part, place };
}

/**
 * Fits a manifold to noisy points, one in each row, and moves them onto it (docs/method.md).
 */
export async function fitManifold(
  points: Matrix,
  options: ManifoldOptions,
  context: Context,
  purpose: Purpose = {},
): Promise<FittedManifold> {
  checkPoints(points);
  checkOptions(options, points);
  const { method = 'auto', seed = 0 } = options;
  const asGiven = isFullyGiven(options);
  if (!asGiven) context.onProgress?.({ stage: 'Looking for separate parts', fraction: 0 });
  const layout = asGiven ? wholeSurvey(points.rows) : await survey(points, context);
  const fits = await mapParts(
    layout.parts,
    (members, own) => fitPart(shareRows(points, members), options, purpose, own),
    context,
    'Denoising',
  );
  const gathered = gather(points, layout, fits);
  const sizes = fits.map(() => 0);
  for (const index of gathered.part) sizes[index]++;
  const methodWarnings = fits.flatMap((fit) => fit.warnings);
  const findings = {
    outliers: sum(gathered.outliers),
    parts: fits.map(({ dimension }, i) => ({ size: sizes[i], dimension })),
  };
  return {
    ...gathered,
    method,
    parts: fits.map(({ dim, epsilon, delta, rounds, dimension: { localEigenvalues } }, i) => ({
      size: sizes[i],
      dim,
      epsilon,
      delta,
      rounds,
      localEigenvalues,
    })),
    warnings: [...describeFindings(findings), ...methodWarnings],
    methodWarnings,
    clear: fits[0].dimension.clear,
    seed,
    models: fits.map((fit) => fit.model),
  };
}
