// How soon the map comes, and what mixed collections cost. PIPIT_EARLIER names another build's cli.js to compare with.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, servePipitFrom } from '../../scripts/browser.js';
import { formatCsv } from '../../src/annotations/csv-writer.js';
import type { Status } from '../../src/api/views.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { withAudio } from '../../src/audio/open.js';
import type { Context } from '../../src/core/tasks.js';
import { createRandom } from '../../src/numerics/random.js';
import { median } from '../../src/numerics/summary.js';
import { loadCorpus, RECORDINGS } from '../detection/corpus.js';
import { timeRun, timeRunOf } from '../run.js';

const EARLIER = process.env.PIPIT_EARLIER;
const SONG_SECONDS = 3;

/** Copies of the Bengalese finch's recordings, each at its own speed and with its own faint noise. */
async function writeFinches(folder: string, count: number, songs: number, context: Context): Promise<string> {
  const { recordings, calls } = await loadCorpus('bengalese-finch', context);
  const [rows, songRows]: (string | number)[][][] = [[], []];
  mkdirSync(folder, { recursive: true });
  for (let file = 0; rows.length < count || songRows.length < songs; file++) {
    const { name, path, info } = recordings[file % recordings.length];
    const random = createRandom(file);
    const speed = 0.98 + 0.04 * random.uniform();
    const recorded = await withAudio(path, (reader) => reader.read(0, info.frames, 0));
    const samples = Float32Array.from({ length: Math.floor((info.frames - 2) / speed) }, (_, i) => {
      const [at, share] = [Math.floor(i * speed), (i * speed) % 1];
      return (1 - share) * recorded[at] + share * recorded[at + 1] + 0.0005 * random.normal();
    });
    writeFileSync(join(folder, `${file}.wav`), encodeWav({ sampleRate: info.sampleRate, samples }));
    const own = calls
      .filter(({ recording }) => recording === name)
      .map((call) => [call.startSeconds / speed, call.endSeconds / speed]);
    if (rows.length < count) rows.push(...own.slice(0, count - rows.length).map((times) => [`${file}.wav`, ...times]));
    else songRows.push([`${file}.wav`, own[0][0], own[0][0] + SONG_SECONDS]);
  }
  writeFileSync(join(folder, 'calls.csv'), formatCsv(['file', 'start_s', 'end_s'], [...rows, ...songRows]));
  return folder;
}

/** From pressing Run until the results are there for the map to draw, and then until a clicked call is denoised. */
async function secondsToMap(cli: string, input: string): Promise<[map: number, denoised: number]> {
  const { address, stop } = await servePipitFrom(cli, input);
  const post = (route: string, body: object): Promise<Response> =>
    fetch(`${address}api/${route}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
  const until = async (holds: (status: Status) => boolean): Promise<void> => {
    while (!holds((await (await fetch(`${address}api/project/status`)).json()) as Status))
      await new Promise((wake) => setTimeout(wake, 100));
  };
  try {
    await post('import', (await (await post('picker', { purpose: 'folder', paths: [input] })).json()) as object);
    await until(({ jobs }) => jobs.at(-1)?.state === 'done');
    const start = performance.now();
    await post('results/run', {});
    await until(({ resultsRevision, jobs }) => resultsRevision !== undefined || jobs.at(-1)?.state !== 'running');
    if (!(await fetch(`${address}api/results`)).ok) throw new Error(`${cli} gave no results.`);
    const shown = performance.now();
    await (await fetch(`${address}api/results/sound?kind=denoised&index=1234`)).arrayBuffer();
    return [(shown - start) / 1000, (performance.now() - shown) / 1000];
  } finally {
    await stop();
  }
}

export async function benchMap(folder: string, context: Context): Promise<void> {
  const input = await writeFinches(join(folder, 'many'), 3500, 0, context);
  const [now, click] = await secondsToMap(CLI, input);
  console.log(`3,500 calls: the map in ${now.toFixed(1)} s, and a clicked call denoised ${click.toFixed(1)} s later`);
  if (!EARLIER) return;
  const [before] = await secondsToMap(EARLIER, input);
  console.log(`  the earlier build: ${before.toFixed(1)} s, which is ${(before / now).toFixed(1)}× as long`);
}

export async function benchWhole(folder: string, context: Context): Promise<void> {
  const input = await writeFinches(join(folder, 'many'), 3500, 0, context);
  for (const cli of EARLIER ? [CLI, EARLIER] : [CLI]) {
    const { seconds, peakMegabytes } = timeRunOf(cli, join(folder, 'out'), input);
    console.log(
      `3,500 calls, a whole run of ${cli === CLI ? 'this' : 'the earlier'} build: ${seconds.toFixed(0)} s, ${peakMegabytes.toFixed(0)} MB`,
    );
  }
}

export function benchSeason(folder: string): void {
  for (const flags of ['--synthetic 0 --write tables', '--synthetic 2'])
    for (const cli of EARLIER ? [CLI, EARLIER] : [CLI]) {
      const input = join(RECORDINGS, 'ovenbird-ranges');
      const { cpuSeconds, peakMegabytes } = timeRunOf(cli, join(folder, 'out'), input, ...flags.split(' '));
      console.log(
        `483 songs, ${flags}, ${cli === CLI ? 'this' : 'the earlier'} build: ${cpuSeconds.toFixed(0)} s of CPU, ${peakMegabytes.toFixed(0)} MB`,
      );
    }
}

export async function benchSongs(folder: string, context: Context): Promise<void> {
  const inputs = [
    await writeFinches(join(folder, 'notes'), 500, 0, context),
    await writeFinches(join(folder, 'songs'), 500, 5, context),
  ];
  const pairs = [0, 1, 2].map(() => inputs.map((input) => timeRun(join(folder, 'out'), input).seconds));
  const ratios = pairs.map(([without, withSongs]) => withSongs / without);
  console.log(
    `500 notes take ${median(pairs.map(([without]) => without)).toFixed(1)} s, and with five songs ${ratios.map((ratio) => ratio.toFixed(2)).join(', ')} times that`,
  );
}

/** It writes about 21 GB. */
export async function benchMemory(folder: string, context: Context): Promise<void> {
  const input = await writeFinches(join(folder, 'most'), 30_000, 0, context);
  const { seconds, peakMegabytes } = timeRun(join(folder, 'out'), input);
  console.log(`30,000 calls: ${seconds.toFixed(0)} s, ${peakMegabytes.toFixed(0)} MB`);
}
