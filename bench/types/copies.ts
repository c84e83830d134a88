// Large collections, made of copies of a small one. Each copy has its own speed and its own faint noise.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCsv } from '../../src/annotations/csv-writer.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { withAudio } from '../../src/audio/open.js';
import type { Context } from '../../src/core/tasks.js';
import { createRandom } from '../../src/numerics/random.js';
import { loadCorpus } from '../detection/corpus.js';

const SONG_SECONDS = 3;

export interface Copies {
  readonly corpus: string;
  readonly calls: number;
  /** So many more marks each span a whole stretch of song. Default: 0. */
  readonly songs?: number;
}

export async function writeCopies(folder: string, wanted: Copies, context: Context): Promise<string> {
  const { corpus, calls: count, songs = 0 } = wanted;
  const { recordings, calls } = await loadCorpus(corpus, context);
  const [rows, songRows]: (string | number)[][][] = [[], []];
  mkdirSync(folder, { recursive: true });
  for (let file = 0; rows.length < count || songRows.length < songs; file++) {
    const { name, path, info } = recordings[file % recordings.length];
    const random = createRandom(file);
    const speed = 0.98 + 0.04 * random.uniform();
    const recorded = await withAudio(path, (reader) => reader.read(0, info.frames, 0));
    const samples = new Float32Array(Math.floor((info.frames - 2) / speed));
    for (let i = 0; i < samples.length; i++) {
      const at = Math.floor(i * speed);
      samples[i] =
        recorded[at] + (i * speed - at) * (recorded[at + 1] - recorded[at]) + 0.0017 * (random.uniform() - 0.5);
    }
    writeFileSync(join(folder, `${file}.wav`), encodeWav({ sampleRate: info.sampleRate, samples }, {}, 16));
    const own = calls
      .filter(({ recording }) => recording === name)
      .map((call) => [call.startSeconds / speed, call.endSeconds / speed]);
    if (rows.length < count) rows.push(...own.slice(0, count - rows.length).map((times) => [`${file}.wav`, ...times]));
    else songRows.push([`${file}.wav`, own[0][0], own[0][0] + SONG_SECONDS]);
  }
  writeFileSync(join(folder, 'calls.csv'), formatCsv(['file', 'start_s', 'end_s'], [...rows, ...songRows]));
  return folder;
}
