// One bird's calls, dealt at random to two sites, of which one was recorded from further away.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fade } from '../../src/audio/level.js';
import { resample } from '../../src/audio/resample.js';
import { groupBy } from '../../src/core/group.js';
import { createRandom, permutation, type Random } from '../../src/numerics/random.js';
import type { Comparison } from '../../src/statistics/types.js';
import { atLevel, compareTakes, RATE, soundAt } from './backgrounds.js';

/** `shift` is the percentage by which the second site's calls are played faster, and so higher. */
export interface Difference {
  readonly shift: number;
  readonly bothNear?: boolean;
}

const faster = (samples: Float32Array, shift: number): Float32Array =>
  resample(samples, RATE * (1 + shift / 100), RATE);

/** Each song of one wild ovenbird, from its nearest and its farthest microphone. */
export async function songsAtRanges(corpus: string, bird: string): Promise<Float32Array[][]> {
  const rows = readFileSync(join(corpus, 'calls.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const [label, song, metres] = ['label', 'event_id', 'distance_to_mic_m'].map((name) => rows[0].indexOf(name));
  const own = rows.filter((row) => row[label] === bird).sort((a, b) => Number(a[metres]) - Number(b[metres]));
  const songs = [];
  for (const heard of groupBy(own, (row) => row[song]).values())
    songs.push([await soundAt(join(corpus, heard[0][0])), await soundAt(join(corpus, heard[heard.length - 1][0]))]);
  return songs;
}

export function compareRanges(
  songs: readonly Float32Array[][],
  { shift, bothNear }: Difference,
  seed: number,
): Promise<Comparison> {
  const sites = permutation(songs.length, createRandom(seed, 201)).map((rank) => rank % 2);
  const takes = songs.map((heard, i) => {
    const samples = faster(heard[bothNear ? 0 : sites[i]], sites[i] * shift);
    const middle = samples.length / RATE / 2;
    return { samples, startSeconds: middle - 1.5, endSeconds: middle + 1.5, name: 'AB'[sites[i]] };
  });
  return compareTakes(takes, seed);
}

/** A wood: single reflections from trunks, and air that takes the highs. The floor's own copies assume neither. */
function throughWood(
  call: Float32Array,
  margin: number,
  echoDb: number,
  dullness: number,
  random: Random,
): Float32Array {
  const heard = new Float32Array(call.length + 2 * margin);
  const delays = Array.from({ length: 60 }, () => 0.001 - 0.04 * Math.log(1 - random.uniform()));
  for (const delay of [0, ...delays]) {
    const gain = delay === 0 ? 1 : (random.normal() * 10 ** (echoDb / 20)) / Math.sqrt(delays.length);
    const start = margin + Math.round(delay * RATE);
    for (let i = 0; i < call.length && start + i < heard.length; i++) heard[start + i] += gain * call[i];
  }
  for (let i = 1; i < heard.length; i++) heard[i] += dullness * heard[i - 1];
  return heard;
}

export interface Wood extends Difference {
  readonly calls: readonly Float32Array[];
  readonly background: Float32Array;
  /** Whether the clips end where the calls do. */
  readonly tight?: boolean;
  /** Whether the bird moves, so that each call has echoes of its own. */
  readonly moving?: boolean;
}

const [NEAR, FAR] = [
  { snrDb: 25, echoDb: -15, dullness: 0 },
  { snrDb: 10, echoDb: -3, dullness: 0.7 },
];
const MARGIN = 0.3 * RATE;

export function compareInWood(
  { calls, background, shift, bothNear, tight, moving }: Wood,
  seed: number,
): Promise<Comparison> {
  const random = createRandom(seed, 202);
  const sites = permutation(calls.length, random).map((rank) => rank % 2);
  const takes = calls.map((original, i) => {
    const { snrDb, echoDb, dullness } = sites[i] && !bothNear ? FAR : NEAR;
    const call = fade(atLevel(faster(original, sites[i] * shift), 0.02), 32, 32);
    const heard = throughWood(call, MARGIN, echoDb, dullness, createRandom(seed, 203, moving ? 2 + i : sites[i]));
    const start = random.below(background.length - heard.length);
    const noise = atLevel(background.subarray(start, start + heard.length), 0.02 * 10 ** (-snrDb / 20));
    const whole = atLevel(heard, 0.02 * Math.sqrt(call.length / heard.length)).map((value, at) => value + noise[at]);
    const [samples, first] = tight ? [whole.slice(MARGIN, -MARGIN), 0] : [whole, MARGIN];
    return { samples, startSeconds: first / RATE, endSeconds: (first + call.length) / RATE, name: 'AB'[sites[i]] };
  });
  return compareTakes(takes, seed);
}
