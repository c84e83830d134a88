// Songs are notes with short pauses between them.
import { groupBy } from '../../core/group.js';
import { clamp, quantile } from '../../numerics/summary.js';
import { byStart } from '../pieces.js';
import type { Band, Box, Span } from '../types.js';

type OpenBox = Span & Partial<Band>;

/** A pause of `factor` times the usual one ends a song. Pauses over `longestUsual` are no guide to that. */
const SONG_GAP = { factor: 2.5, quantile: 0.6, longestUsual: 0.4, least: 0.2, most: 0.6, fewestPauses: 5, lone: 0.12 };

export function pausesBetween(notes: readonly Span[]): number[] {
  return notes.slice(1).map(({ startSeconds }, index) => startSeconds - notes[index].endSeconds);
}

/** The pause that parts two songs. `pace` is 1 for most birds. */
export function songGapFor(pauses: readonly number[], pace: number): number {
  const { factor, longestUsual, least, most, fewestPauses, lone } = SONG_GAP;
  const inside = pauses.map((pause) => pause / pace).filter((pause) => pause < longestUsual);
  return (
    pace * (inside.length < fewestPauses ? lone : clamp(factor * quantile(inside, SONG_GAP.quantile), least, most))
  );
}

/** The same, from marked notes alone. */
export function songGapOf(notes: readonly (Span & { readonly recording: string })[]): number {
  const recordings = [...groupBy(notes, ({ recording }) => recording).values()];
  return songGapFor(
    recordings.flatMap((own) => pausesBetween(own.toSorted(byStart))),
    1,
  );
}

/** `notes` are in order of time. */
export function intoSongs<Sung extends Span>(notes: readonly Sung[], gapSeconds: number): Sung[][] {
  const songs: Sung[][] = [];
  let end = -Infinity;
  for (const note of notes) {
    if (note.startSeconds - end < gapSeconds) songs[songs.length - 1].push(note);
    else songs.push([note]);
    end = Math.max(end, note.endSeconds);
  }
  return songs;
}

/** Splits a song at its longest pauses, until no part lasts longer than `longestSeconds`. */
export function shorterSongs<Sung extends Span>(song: readonly Sung[], longestSeconds: number): (readonly Sung[])[] {
  if (song.length < 2 || song[song.length - 1].endSeconds - song[0].startSeconds <= longestSeconds) return [song];
  const pauses = pausesBetween(song);
  // Among equal pauses, the one nearest the middle.
  const width = (index: number): number => pauses[index] - 1e-6 * Math.abs(index / pauses.length - 0.5);
  const cut = 1 + pauses.reduce((widest, _, index) => (width(index) > width(widest) ? index : widest), 0);
  return [...shorterSongs(song.slice(0, cut), longestSeconds), ...shorterSongs(song.slice(cut), longestSeconds)];
}

/** The box around them all. It is open on a side where any of them is. */
export function hullOf(boxes: readonly Box[]): Box;
export function hullOf(boxes: readonly OpenBox[]): OpenBox;
export function hullOf(boxes: readonly OpenBox[]): OpenBox {
  const edge = (pick: typeof Math.min, a?: number, b?: number): number | undefined =>
    a === undefined || b === undefined ? undefined : pick(a, b);
  const { startSeconds, endSeconds, lowHz, highHz } = boxes.reduce((hull, box) => ({
    startSeconds: Math.min(hull.startSeconds, box.startSeconds),
    endSeconds: Math.max(hull.endSeconds, box.endSeconds),
    lowHz: edge(Math.min, hull.lowHz, box.lowHz),
    highHz: edge(Math.max, hull.highHz, box.highHz),
  }));
  return { startSeconds, endSeconds, lowHz, highHz };
}
