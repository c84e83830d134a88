// A faint song matches everything poorly, but it matches its own kind best. So a song is described by which exemplars
// it resembles more than is usual. The exemplars are limited in number, and the cost grows in line with the songs.
import { normalise } from '../../audio/level.js';
import { inBatches, mapTask, type Context } from '../../core/tasks.js';
import { row } from '../../numerics/matrix.js';
import { createRandom, permutation } from '../../numerics/random.js';
import { rankOrder } from '../../numerics/sorting.js';
import { mean, median } from '../../numerics/summary.js';
import type { Picture } from '../common/picture.js';
import { matchTask } from './phrases.js';

/** All of a small collection serve. Half as many sorted 23 birds as well, but not 60 kinds that were each sung thrice. */
const EXEMPLARS = { first: 192, songsForEachMore: 6, most: 640 };
/** Half are drawn at random. The rest are added in so many rounds, from the songs that none so far resembles. */
const ROUNDS = 3;
/** Their 24 phrases give the level of chance to within a few per cent. */
const REVERSED_EXEMPLARS = 6;
/**
 * Multiples of chance. The usual match is the median, but at most that of other birds of the species, for where most
 * songs are of one kind. An exemplar matches itself at least as well as a faint copy would, so that one sung once stands alone.
 */
const OVER_CHANCE = { usual: 1.2, itself: 2 };
/** Each task prepares every exemplar, which for fewer songs than this would be much of its work. */
const SONGS_PER_TASK = 48;

async function matchesWith(
  songs: readonly Picture[],
  chosen: readonly number[],
  reversed: boolean,
  context: Context,
): Promise<number[][]> {
  const exemplars = chosen.map((song) => songs[song]);
  const inputs = inBatches(songs, SONGS_PER_TASK).map((batch) => ({ songs: batch, exemplars, reversed }));
  const parts = await mapTask(matchTask, inputs, context, 'Comparing the songs');
  return parts.flatMap((part) => Array.from({ length: part.rows }, (_, song) => [...row(part, song)]));
}

/** A row for each song, with norm 1, or all zeros where it resembles nothing. */
export async function profilesOf(given: readonly Picture[], context: Context): Promise<Float32Array[]> {
  const songs = given.map(({ cells, rows }) => ({ cells, rows }));
  const order = Array.from(permutation(songs.length, createRandom(0)));
  const chance = (await matchesWith(songs, order.slice(0, REVERSED_EXEMPLARS), true, context)).map(mean);
  const wanted = Math.min(EXEMPLARS.first + Math.floor(songs.length / EXEMPLARS.songsForEachMore), EXEMPLARS.most);
  const exemplars = order.slice(0, wanted < songs.length ? wanted >> 1 : undefined);
  const matches = await matchesWith(songs, exemplars, false, context);
  const withOthers = (song: number): number[] => matches[song].filter((_, column) => exemplars[column] !== song);
  for (let round = ROUNDS; round > 0 && exemplars.length < songs.length; round--) {
    const taken = new Set(exemplars);
    const explained = matches.map((own, song) => (taken.has(song) ? Infinity : Math.max(...own) - median(own)));
    const more = [...rankOrder(explained).subarray(0, Math.ceil((wanted - exemplars.length) / round))];
    (await matchesWith(songs, more, false, context)).forEach((own, song) => matches[song].push(...own));
    exemplars.push(...more);
  }
  const usualOf = (values: readonly number[], song: number): number =>
    Math.min(median(values), OVER_CHANCE.usual * chance[song]);
  const ofExemplars = exemplars.map((exemplar, column) =>
    usualOf(
      matches.flatMap((own, song) => (song === exemplar ? [] : own[column])),
      exemplar,
    ),
  );
  return matches.map((own, song) => {
    const others = withOthers(song);
    const [usual, itself] = [usualOf(others, song), Math.max(...others, OVER_CHANCE.itself * chance[song])];
    const excess = (match: number, column: number): number =>
      Math.max((exemplars[column] === song ? itself : match) - (usual + ofExemplars[column]) / 2, 0) ** 2;
    return normalise(Float32Array.from(own, excess));
  });
}
