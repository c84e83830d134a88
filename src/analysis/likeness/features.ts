// The likeness of calls, as points: those of one type lie about 0.5 apart, and unrelated ones 1.1 or more.
import type { Context } from '../../core/tasks.js';
import { fromRows, row, zeros, type Matrix } from '../../numerics/matrix.js';
import type { Sorting } from '../analysis.js';
import { principalComponents } from '../pca/components.js';
import { allowingForNoise } from './faint.js';
import type { Look } from './look.js';
import { profilesOf } from './profiles.js';

/** With fewer, the rarer notes of a large repertoire run together. Each kind of song needs an axis of its own. */
const COMPONENTS = { notes: 60, songs: 200 };
/** This brings the spread of one song, as heard from near and far, to that of one note. */
const SONG_SCALE = 0.8;
/** A note and a song are at least this far apart, which no type spans. */
const NOTE_TO_SONG = 1.6;

async function pointsOf(items: readonly Float32Array[], components: number, context: Context): Promise<Matrix> {
  if (items.length === 0) return zeros(0, 0);
  const sizes = { components, keptAxes: 0, passes: 1 };
  return (await principalComponents({ items }, sizes, context, 'Comparing the calls')).scores;
}

export async function featuresOf(
  looks: readonly Look[],
  context: Context,
): Promise<Pick<Sorting, 'features' | 'extents'>> {
  const sketches = looks.flatMap(({ sketch }) => (sketch ? [sketch] : []));
  const pictures = looks.flatMap(({ sketch, picture }) => (sketch ? [] : [picture]));
  const standings = looks.filter(({ sketch }) => sketch);
  const notes = await allowingForNoise(await pointsOf(sketches, COMPONENTS.notes, context), standings, context);
  const songs = await pointsOf(
    pictures.length > 0 ? await profilesOf(pictures, context) : [],
    COMPONENTS.songs,
    context,
  );
  const first = Number(notes.rows > 0 && songs.rows > 0);
  const features = zeros(looks.length, first + Math.max(notes.columns, songs.columns));
  let [note, song] = [0, 0];
  looks.forEach(({ sketch }, call) => {
    const point = sketch ? row(notes, note++) : row(songs, song++).map((value) => SONG_SCALE * value);
    row(features, call).set(point, first);
    if (first && !sketch) row(features, call)[0] = NOTE_TO_SONG;
  });
  return { features, extents: fromRows(looks.map(({ extent }) => extent)) };
}
