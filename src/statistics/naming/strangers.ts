// Sorts the calls that are none of the known ones into groups, as types are found.
import { findTypes } from '../../analysis/types/find.js';
import { cutTree } from '../../analysis/types/names.js';
import { fromRows, selectRows, type Matrix } from '../../numerics/matrix.js';
import type { Lesson } from './types.js';

/** Songs that share no type of note then lie as far apart as unrelated calls. */
const SONG_SCALE = 0.8;

/** A song is known by the share of its notes in each type. */
function songPoints(songs: readonly (readonly number[])[], types: readonly string[]): Matrix {
  const kinds = [...new Set(songs.flat().map((note) => types[note]))];
  const share = (notes: readonly number[], kind: string): number =>
    notes.filter((note) => types[note] === kind).length / notes.length;
  return fromRows(songs.map((notes) => kinds.map((kind) => SONG_SCALE * Math.sqrt(share(notes, kind)))));
}

/** The calls of each group, largest first. Each of `strangers` is a call, or the notes of a song. */
export function groupsOf(strangers: readonly (readonly number[])[], { features, types }: Lesson): number[][] {
  if (strangers.length < 2) return [];
  const areSongs = strangers.some(({ length }) => length > 1);
  const points = areSongs ? songPoints(strangers, types) : selectRows(features, strangers.flat());
  return cutTree(findTypes(points)).map((members) => members.flatMap((member) => strangers[member]));
}
