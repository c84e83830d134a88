// Adds to a sample what comes from pitch contours and songs, and lets the chosen distance stand in for the scores.
import type { CentredCall, Overview, Pca } from '../analysis/analysis.js';
import { contoursOf } from '../analysis/contours/all.js';
import type { Contour } from '../analysis/contours/contour.js';
import { measureContour } from '../analysis/contours/measure.js';
import { CONTOUR_TITLES, SONG_TITLES } from '../analysis/measurements/names.js';
import { measureSong, songsOf, type Song } from '../analysis/sequences/songs.js';
import { similarityOf } from '../analysis/similarity/similarity.js';
import { typeNames } from '../analysis/types/names.js';
import type { Call } from '../collection/collection.js';
import type { Context } from '../core/tasks.js';
import { selectRows, type Matrix } from '../numerics/matrix.js';
import { picked } from './sample.js';
import type { MeasurementColumn, Sample } from './types.js';

/** Some calls with their types, and the songs that they make up. */
export interface Sung {
  readonly calls: readonly Call[];
  readonly types: readonly string[];
  readonly songs: readonly Song[];
}

/** Calls outside `indices` count as marked, but not analysed. */
export function sungIn(
  overview: Overview,
  indices: readonly number[] = [...overview.calls.keys()],
  bird?: string,
): Sung {
  const [all, chosen] = [overview.calls.map(({ call }) => call), new Set(indices)];
  const [calls, types] = [picked(all, indices), picked(typeNames(overview), indices)];
  const others = [...(overview.otherMarks ?? []), ...all.filter((_, index) => !chosen.has(index))];
  return { calls, types, songs: songsOf(calls, types, others, bird) };
}

function columnsFrom(
  titles: Readonly<Record<string, string>>,
  rows: readonly (Readonly<Partial<Record<string, number>>> | undefined)[],
): MeasurementColumn[] {
  return Object.entries(titles)
    .map(([name, title]) => ({ name, title, values: rows.map((row) => row?.[name] ?? NaN) }))
    .filter(({ values }) => values.some(Number.isFinite));
}

/** A song's value stands at its first note alone, so that it counts once. */
function songColumns({ calls, songs }: Sung): MeasurementColumn[] {
  const byFirstNote = new Map(songs.map((song) => [song.notes[0], measureSong(song, calls)]));
  const rows = calls.map((_, call) => byFirstNote.get(call));
  return columnsFrom(SONG_TITLES, rows).map((column) => ({ ...column, ofSongs: true }));
}

export interface Additions {
  /** One for each of the sample's calls, as are the rows of `points`. */
  readonly contours: readonly Contour[];
  readonly points?: Matrix;
  /** Of the sample's own calls. */
  readonly sung?: Sung;
}

export function withAdditions(sample: Sample, { contours, points, sung }: Additions): Sample {
  const ofPitch = columnsFrom(CONTOUR_TITLES, contours.map(measureContour));
  return {
    ...sample,
    ...(points && { scores: points, components: sample.scores }),
    measurements: [...sample.measurements, ...ofPitch, ...(sung ? songColumns(sung) : [])],
    songs: sung?.songs.map(({ notes }) => notes),
  };
}

/** For a sample of the calls at `indices` of an overview, which has these `contours`. One type's notes make no songs. */
export function additionsFor(
  overview: Overview,
  contours: readonly Contour[],
  indices: readonly number[],
  isOneType: boolean,
  bird?: string,
): Additions {
  return {
    contours: picked(contours, indices),
    points: overview.similarity && selectRows(overview.similarity.points, indices),
    sung: isOneType ? undefined : sungIn(overview, indices, bird),
  };
}

/** For calls with matched backgrounds, whose contours and distances are found afresh. */
export async function additionsOf(
  calls: readonly CentredCall[],
  source: Pick<Pca, 'grid' | 'settings'>,
  context: Context,
): Promise<Additions> {
  const contours = await contoursOf(calls, source.grid, context);
  return { contours, points: (await similarityOf(calls, source, context, contours))?.points };
}

/** A song belongs to no group, and has no value of a covariate, unless all its notes agree. */
export function withoutSplitSongs(sample: Sample, values: readonly number[]): Sample {
  const split = (sample.songs ?? []).filter((notes) => notes.some((note) => values[note] !== values[notes[0]]));
  const firstNotes = new Set(split.map(([first]) => first));
  const measurements = sample.measurements.map((column) =>
    column.ofSongs
      ? { ...column, values: column.values.map((value, call) => (firstNotes.has(call) ? NaN : value)) }
      : column,
  );
  return { ...sample, measurements };
}

/** Songs are measured from their marks, which more background does not move. `used` are the matched calls. */
export function withSongsOf(whole: Sample, used: readonly number[], matched: Sample): Sample {
  const columns = whole.measurements
    .filter(({ ofSongs }) => ofSongs)
    .map((column) => ({ ...column, values: picked(column.values, used) }));
  return { ...matched, measurements: [...matched.measurements, ...columns] };
}
