// Names an overview's calls by one column.
import type { CentredCall, Grid, Overview } from '../../analysis/analysis.js';
import { clipOf, type NoisyClip } from '../../analysis/common/clip.js';
import { featuresOf } from '../../analysis/likeness/features.js';
import { areMostlySongs, lookAtCalls } from '../../analysis/likeness/look.js';
import { songsOf } from '../../analysis/sequences/songs.js';
import { findTypesTask } from '../../analysis/types/find.js';
import { cutTree } from '../../analysis/types/names.js';
import type { Call } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import type { Kept } from '../../core/shelf.js';
import { ranges, type Context } from '../../core/tasks.js';
import { fromRows, type Matrix } from '../../numerics/matrix.js';
import { mean } from '../../numerics/summary.js';
import { cellsOf } from '../design/columns.js';
import { isUnknown } from '../design/structure.js';
import { columnNamed } from '../design/variables.js';
import { occasionsOf } from '../design/visits.js';
import type { Design } from '../types.js';
import { recogniseTask } from './recognise.js';
import { isDerived } from './source.js';
import type { Naming } from './types.js';
import { wordsFor } from './words.js';

/** Enough bands to show a stream, a road or an insect, and few enough that each is steady. */
const BACKGROUND_BANDS = 24;
/** A difference of 10 dB in every band then counts as unrelated calls do. */
const BACKGROUND_SCALE = 1 / Math.sqrt(BACKGROUND_BANDS);

export const valuesOf = (calls: readonly Call[], column: string): string[] =>
  cellsOf(calls, column).map((cell) => (isUnknown(cell) ? '' : cell));

/** Whether some cells are known, and are not measurements. */
export function holdsGroups(cells: readonly string[]): boolean {
  const known = cells.filter((cell) => !isUnknown(cell));
  const areMeasured = known.every((cell) => /^[+-]?\d*[.,]?\d+$/.test(cell)) && known.some((cell) => /[.,]/.test(cell));
  return known.length > 0 && !areMeasured;
}

/** The column that a request means. It fails unless there is something to learn from. */
export function columnToPredict(calls: readonly Call[], request: string): string {
  const column = columnNamed(calls, request, 'to predict');
  const known = valuesOf(calls, column).filter(Boolean);
  if (known.length === 0)
    throw new InputError(`No call has a value of "${column}", so there is nothing to learn from. Name a few of each.`);
  if (!holdsGroups(known))
    throw new InputError(
      `"${column}" holds measurements, such as ${known[0]}. Only a column of groups can be predicted.`,
    );
  return column;
}

function backgroundsOf(clips: readonly Pick<CentredCall, 'noise'>[], { firstBin, bins }: Grid): Matrix {
  const bands = ranges(bins, Math.ceil(bins / BACKGROUND_BANDS));
  const level = (power: Float32Array): number => BACKGROUND_SCALE * Math.log10(mean(power) + 1e-30);
  return fromRows(
    clips.map(({ noise }) => bands.map(({ start, end }) => level(noise.subarray(firstBin + start, firstBin + end)))),
  );
}

/** The types as they are found, since the user's corrections may rest on the very names that are to be tested. */
async function typesAmong(
  features: Matrix,
  names: readonly string[],
  overview: Overview,
  context: Context,
): Promise<string[]> {
  const numbers = new Map(names.map((name, call) => [name, call]));
  const recordings = names.map((name) => numbers.get(name) as number);
  const tree =
    features === overview.features ? overview.tree : await context.runner.run(findTypesTask, { features, recordings });
  const types = names.map(() => '');
  cutTree(tree).forEach((members, type) => members.forEach((call) => (types[call] = `T${type + 1}`)));
  return types;
}

/** A named call from another collection. Its background is measured with this overview's transform. */
export interface KnownCall {
  readonly call: Call;
  readonly clip: Kept<NoisyClip>;
}

/** The lists of the result have the overview's calls first, and then those of `known`. */
export async function nameCalls(
  overview: Overview,
  request: string,
  { visit, bird, known = [] }: Pick<Design, 'visit' | 'bird'> & { readonly known?: readonly KnownCall[] },
  context: Context,
): Promise<Naming> {
  const [own, others] = [overview.calls, known].map((some) => some.map(({ call }) => call));
  const calls = [...own, ...others];
  const column = columnToPredict(calls, request);
  const clips = [...overview.calls.map(clipOf), ...known.map(({ clip }) => clip)];
  // The limits of a name are in the units of the usual likeness, whatever distance the map was made by.
  const { features } =
    known.length > 0 || overview.similarity
      ? await featuresOf(await lookAtCalls(clips, overview.grid, context), context)
      : overview;
  const recordings = calls.map(({ recording }, call) => `${Number(call < own.length)}${recording}`);
  const types = await typesAmong(features, recordings, overview, context);
  const songsAmong = (some: readonly Call[], first: number): number[][] =>
    songsOf(some, types.slice(first), first === 0 ? overview.otherMarks : [], bird).map(({ notes }) =>
      notes.map((note) => first + note),
    );
  const visitsOf = (some: readonly Call[]): readonly string[] =>
    (some.length > 0 ? occasionsOf(some, visit)?.names : undefined) ?? some.map(() => '');
  const [values, derived] = [valuesOf(calls, column), calls.map((call) => isDerived(call, column))];
  const recognition = await context.runner.run(recogniseTask, {
    features,
    backgrounds: backgroundsOf(clips, overview.grid),
    values,
    derived,
    recordings,
    visits: [...visitsOf(own), ...visitsOf(others)],
    areSongs: areMostlySongs(clips, overview.grid),
    songs: [...songsAmong(own, 0), ...(others.length > 0 ? songsAmong(others, own.length) : [])],
    types,
  });
  return { column, values, derived, ...recognition, ...wordsFor(column, recognition, values.slice(0, own.length)) };
}
