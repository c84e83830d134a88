// What large collections cost. PIPIT_EARLIER names another build's cli.js to compare with.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beginAnalysis } from '../../src/analysis/analyse.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { withAudio } from '../../src/audio/open.js';
import type { Collection, Recording } from '../../src/collection/collection.js';
import { hashFiles } from '../../src/core/hash.js';
import { inlineRunner, type Context } from '../../src/core/tasks.js';
import { median } from '../../src/numerics/summary.js';
import { createPool } from '../../workers/pool.js';
import { loadCorpus, RECORDINGS } from '../detection/corpus.js';
import { yardstick } from '../manifold/yardsticks.js';
import { timeRun, timeRunOf, type Run } from '../run.js';
import { writeCopies, type Copies } from './copies.js';
import { followInApp } from './served.js';

const EARLIER = process.env.PIPIT_EARLIER;
const [FINCHES, OVENBIRDS] = [{ corpus: 'bengalese-finch' }, { corpus: 'ovenbird-ranges' }];
const LARGEST: readonly (Copies & { readonly title: string; readonly synthetic: number })[] = [
  { ...OVENBIRDS, calls: 4000, synthetic: 1, title: '4,000 songs, with one synthetic each' },
  { ...FINCHES, calls: 30_000, synthetic: 10, title: '30,000 short calls, with ten synthetic each' },
];

const costOf = ({ seconds, cpuSeconds, peakMegabytes }: Run): string =>
  `${seconds.toFixed(0)} s, ${cpuSeconds.toFixed(0)} s of CPU, ${peakMegabytes.toFixed(0)} MB`;

function timeBoth(title: string, out: string, ...args: readonly string[]): void {
  const now = timeRun(out, ...args);
  console.log(`${title}: ${costOf(now)}`);
  if (!EARLIER) return;
  const before = timeRunOf(EARLIER, out, ...args);
  const [time, cpu] = (['seconds', 'cpuSeconds'] as const).map((name) => (now[name] / before[name]).toFixed(2));
  console.log(`  the earlier build: ${costOf(before)}; this one takes ${time} of its time and ${cpu} of its CPU`);
}

export function benchSeason(folder: string): void {
  for (const flags of ['--synthetic 0 --write tables', '--synthetic 2'])
    timeBoth(`483 songs, ${flags}`, join(folder, 'out'), join(RECORDINGS, OVENBIRDS.corpus), ...flags.split(' '));
}

export async function benchWhole(folder: string, context: Context): Promise<void> {
  const input = await writeCopies(join(folder, 'many'), { ...FINCHES, calls: 3500 }, context);
  timeBoth('3,500 short calls', join(folder, 'out'), input);
}

async function cpuSecondsOf(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Reads each call's samples, and hashes the recordings. */
async function readOnly({ recordings, calls }: Collection): Promise<void> {
  const paths = new Map(recordings.map(({ name, path }) => [name, path]));
  for (const { recording, startSeconds, endSeconds } of calls)
    await withAudio(paths.get(recording) as string, (reader) => {
      const [start, end] = [startSeconds, endSeconds].map((seconds) => Math.round(seconds * reader.info.sampleRate));
      return reader.read(start, end - start, 0);
    });
  await hashFiles([...paths.values()], { runner: inlineRunner });
}

/** NumPy is not charged for its files, so Pipit reads plain samples, and what that takes is timed apart. */
export async function benchSorting(folder: string, context: Context): Promise<void> {
  const collection = await loadCorpus(OVENBIRDS.corpus, context);
  mkdirSync(join(folder, 'decoded'));
  const recordings: Recording[] = [];
  for (const [number, recording] of collection.recordings.entries()) {
    const [{ frames, sampleRate }, path] = [recording.info, join(folder, 'decoded', `${number}.wav`)];
    const samples = await withAudio(recording.path, (reader) => reader.read(0, frames, recording.channel));
    writeFileSync(path, encodeWav({ sampleRate, samples }, {}, 16));
    recordings.push({ ...recording, path, channel: 0 });
  }
  for (let round = 0; round < 3; round++) {
    const [runner, decoded] = [createPool(), { ...collection, recordings }];
    const all = await cpuSecondsOf(() => beginAnalysis(decoded, {}, { runner }));
    await runner.close();
    const { cpu_s: theirs } = JSON.parse(yardstick('songs_numpy.py', join(RECORDINGS, OVENBIRDS.corpus))) as {
      cpu_s: number;
    };
    const ours = all - (await cpuSecondsOf(() => readOnly(decoded)));
    console.log(
      `483 songs, to the map and types: ${all.toFixed(1)} s of CPU; less the files ${ours.toFixed(1)} s, ${(ours / theirs).toFixed(2)} of NumPy's ${theirs.toFixed(1)} s`,
    );
  }
}

export async function benchSongs(folder: string, context: Context): Promise<void> {
  const inputs = [
    await writeCopies(join(folder, 'notes'), { ...FINCHES, calls: 500 }, context),
    await writeCopies(join(folder, 'songs'), { ...FINCHES, calls: 500, songs: 5 }, context),
  ];
  const pairs = [0, 1, 2].map(() => inputs.map((input) => timeRun(join(folder, 'out'), input).seconds));
  const ratios = pairs.map(([without, withSongs]) => withSongs / without);
  console.log(
    `500 notes take ${median(pairs.map(([without]) => without)).toFixed(1)} s, and with five songs ${ratios.map((ratio) => ratio.toFixed(2)).join(', ')} times that`,
  );
}

/** The short calls write about 20 GB. */
export async function benchMemory(folder: string, context: Context): Promise<void> {
  for (const wanted of LARGEST) {
    const input = await writeCopies(join(folder, 'most'), wanted, context);
    console.log(`${wanted.title}: ${costOf(timeRun(join(folder, 'out'), input, '--synthetic', wanted.synthetic))}`);
    rmSync(input, { recursive: true });
  }
}

export async function benchApp(folder: string, context: Context): Promise<void> {
  for (const wanted of LARGEST) {
    const input = await writeCopies(join(folder, 'most'), wanted, context);
    console.log(`${wanted.title}, in the app:`);
    await followInApp(input, { synthetic: wanted.synthetic });
    rmSync(input, { recursive: true });
  }
}
