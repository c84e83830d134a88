// One bird's calls, dealt at random to sites that differ only in their backgrounds.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cutCollection } from '../../src/analysis/cutting/clips.js';
import { centreOnGrid, scoresOf } from '../../src/analysis/pca/pca.js';
import { featuresOf } from '../../src/analysis/likeness/features.js';
import { lookAtCalls } from '../../src/analysis/likeness/look.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { amplify, fade, normalise } from '../../src/audio/level.js';
import { withAudio } from '../../src/audio/open.js';
import { resample } from '../../src/audio/resample.js';
import { wholePower, nextPowerOfTwo } from '../../src/audio/stft.js';
import { importCollection } from '../../src/collection/collect.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { createRandom, permutation } from '../../src/numerics/random.js';
import { sum } from '../../src/numerics/summary.js';
import { comparisonOf } from '../../src/statistics/answers.js';
import { matcherFor } from '../../src/statistics/backgrounds/match.js';
import { sampleOf } from '../../src/statistics/measuring.js';
import type { Comparison } from '../../src/statistics/types.js';
import { questionAbout } from './simulate.js';

export const RATE = 32_000;
const MARGIN = 9600;
const BAND_HZ = [500, 10_000];
const context = { runner: inlineRunner };

export interface Site {
  readonly background: Float32Array;
  readonly snrDb: number;
  /** The percentage by which its calls are played faster, and so higher. Default: 0. */
  readonly shift?: number;
}

export interface Trial {
  readonly calls: readonly Float32Array[];
  /** The site of a call, from its rank in a random order, as a share from 0 to 1. Its name is what is compared. */
  readonly siteAt: (share: number) => Site & { readonly name: string };
  /** Whether the recordings are gone when the backgrounds are matched. */
  readonly away?: boolean;
}

export const soundAt = (path: string, start = 0, end = Infinity): Promise<Float32Array> =>
  withAudio(path, async (reader) => {
    const { sampleRate, frames } = reader.info;
    const first = Math.round(start * sampleRate);
    return resample(
      await reader.read(first, Math.min(Math.round(end * sampleRate), frames) - first, 0),
      sampleRate,
      RATE,
    );
  });

export async function callsOf(corpus: string, label: string): Promise<Float32Array[]> {
  const { calls, recordings } = await importCollection(
    { inputs: [join(corpus, 'audio')], tables: [join(corpus, 'calls.csv')] },
    context,
  );
  const sounds = [];
  for (const { recording, startSeconds, endSeconds } of calls.filter((call) => call.label === label))
    sounds.push(await soundAt(recordings.find(({ name }) => name === recording)?.path ?? '', startSeconds, endSeconds));
  return sounds;
}

/** Scales a copy so that its root mean square within the band is `level`. */
export function atLevel(samples: Float32Array, level: number): Float32Array {
  const size = nextPowerOfTwo(samples.length);
  const [firstBin, lastBin] = BAND_HZ.map((hz) => Math.round((hz * size) / RATE));
  const unit = normalise(samples.slice());
  const power = (2 * sum(wholePower(unit, size, { firstBin, bins: lastBin - firstBin }))) / size / samples.length;
  return amplify(unit, level / Math.sqrt(power));
}

/** A recording that holds one call, and what it is compared by. */
export interface Take {
  readonly samples: Float32Array;
  readonly startSeconds: number;
  readonly endSeconds: number;
  readonly name: string;
}

/** The steps of a run that a comparison needs. With `away`, the recordings are gone when the backgrounds are matched. */
export async function compareTakes(takes: readonly Take[], seed: number, away = false): Promise<Comparison> {
  const folder = mkdtempSync(join(tmpdir(), 'pipit-sites-'));
  try {
    const rows = takes.map(({ samples, startSeconds, endSeconds, name }, index) => {
      writeFileSync(join(folder, `${index}.wav`), encodeWav({ sampleRate: RATE, samples }));
      return `${index}.wav,${startSeconds},${endSeconds},${name}`;
    });
    writeFileSync(join(folder, 'calls.csv'), ['file,start_s,end_s,where', ...rows].join('\n'));
    const clips = await cutCollection(await importCollection({ inputs: [folder] }, context), {}, context);
    const looks = await lookAtCalls(clips.cuts, clips.band, context);
    const { features } = await featuresOf(looks, context);
    const centred = await centreOnGrid(clips, looks, { settings: { seed }, features }, context);
    const pca = { ...centred, ...(await scoresOf({ ...centred, features }, context)) };
    const indices = [...pca.calls.keys()];
    const sample = await sampleOf(pca, indices, context);
    if (away) rmSync(folder, { recursive: true });
    const match = matcherFor({ ...pca, recordings: clips.recordings }, indices, context);
    return await comparisonOf({ sample, question: questionAbout(sample, 'where') }, match, context);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function compareSites({ calls, siteAt, away }: Trial, seed: number): Promise<Comparison> {
  const random = createRandom(seed, 200);
  const ranks = permutation(calls.length, random);
  const takes = calls.map((original, index) => {
    const { name, background, snrDb, shift = 0 } = siteAt(ranks[index] / calls.length);
    const call = fade(atLevel(resample(original, RATE * (1 + shift / 100), RATE), 0.02), 32, 32);
    const start = random.below(background.length - call.length - 2 * MARGIN);
    const samples = atLevel(background.subarray(start, start + call.length + 2 * MARGIN), 0.02 * 10 ** (-snrDb / 20));
    call.forEach((value, i) => (samples[MARGIN + i] += value));
    return { samples, startSeconds: MARGIN / RATE, endSeconds: (MARGIN + call.length) / RATE, name };
  });
  return compareTakes(takes, seed, away);
}

/** Sites of equal size, or with these shares of the calls. */
export function amongSites(sites: readonly Site[], shares = sites.map(() => 1 / sites.length)): Trial['siteAt'] {
  return (share) => {
    const site = shares.findIndex((_, last) => share < sum(shares.slice(0, last + 1)) - 1e-9);
    return { ...sites[site], name: `site-${site + 1}` };
  };
}
