import { spawnSync } from 'node:child_process';
import { closeSync, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { withAudio } from '../../src/audio/open.js';
import { secondsOf } from '../../src/collection/recordings.js';
import type { Context } from '../../src/core/tasks.js';
import { loadCorpus, RECORDINGS } from './corpus.js';

const CLI = resolve(import.meta.dirname, '../../dist/cli.js');
const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())))`;
const [RATE, CHANNELS, DATA_BYTES, HEADER_BYTES] = [48_000, 6, 4_320_000_000, 80];

/** Of the whole process, start-up included. */
function measure(...args: string[]): { cpuSeconds: number; peakMb: number } {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_USAGE, CLI, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`pipit ${args.join(' ')} failed:\n${stderr}`);
  const usage = JSON.parse(stdout.trim().split('\n').at(-1) ?? '') as NodeJS.ResourceUsage;
  return {
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakMb: Math.round((usage.maxRSS * 1024) / 1e6),
  };
}

function rf64Header(): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write('RF64\xff\xff\xff\xffWAVEds64\x1c', 'latin1');
  header.writeBigUInt64LE(BigInt(DATA_BYTES + HEADER_BYTES - 8), 20);
  header.writeBigUInt64LE(BigInt(DATA_BYTES), 28);
  header.write('fmt \x10\0\0\0\x01', 48, 'latin1');
  header.writeUInt16LE(CHANNELS, 58);
  header.writeUInt32LE(RATE, 60);
  header.writeUInt32LE(2 * CHANNELS * RATE, 64);
  header.writeUInt16LE(2 * CHANNELS, 68);
  header.writeUInt16LE(16, 70);
  header.write('data\xff\xff\xff\xff', 72, 'latin1');
  return header;
}

/** Just over two hours, with a bout of song on the last channel every ten minutes. The rest is a hole in the file. */
async function writeLargeWav(path: string, context: Context): Promise<void> {
  const { recordings } = await loadCorpus('zebra-finch', context);
  const file = openSync(path, 'w');
  writeSync(file, rf64Header());
  ftruncateSync(file, HEADER_BYTES + DATA_BYTES);
  const frameBytes = 2 * CHANNELS;
  for (let bout = 0, at = DATA_BYTES - 20 * RATE * frameBytes; at > 0; bout++, at -= 600 * RATE * frameBytes) {
    const samples = await withAudio(recordings[bout].path, (reader) => reader.read(0, reader.info.frames, 0));
    const bytes = Buffer.alloc(samples.length * frameBytes);
    samples.forEach((value, frame) => bytes.writeInt16LE(Math.round(32_767 * value), (frame + 1) * frameBytes - 2));
    writeSync(file, bytes, 0, bytes.length, HEADER_BYTES + at);
  }
  closeSync(file);
}

export async function benchScale(context: Context, folder: string): Promise<void> {
  console.log('\nSpeed, as seconds of sound for each second of processor time, and peak memory');
  const table = join(folder, 'found.csv');
  const seconds = (await loadCorpus('ovenbird', context)).recordings.reduce(
    (total, recording) => total + secondsOf(recording),
    0,
  );
  const clips = measure('detect', join(RECORDINGS, 'ovenbird/audio'), '--out', table, '--threads', '1');
  console.log(
    `  detect, ovenbird FLAC clips: ${Math.round(seconds / clips.cpuSeconds)}× real time, ${clips.peakMb} MB`,
  );

  const large = join(folder, 'large.wav');
  await writeLargeWav(large, context);
  const detect = measure('detect', large, '--channel', '6', '--unit', 'note', '--out', table);
  const calls = readFileSync(table, 'utf8').trim().split('\n').length - 1;
  console.log(
    `  detect, 4.3 GB six-channel WAV: ${Math.round(DATA_BYTES / (2 * CHANNELS * RATE) / detect.cpuSeconds)}× real time, ${detect.peakMb} MB, ${calls} calls`,
  );
  const many = measure('detect', large, '--channel', '6', '--unit', 'note', '--out', table, '--threads', '16');
  console.log(`  the same with 16 threads: ${many.peakMb} MB`);
  const run = measure('run', large, '--calls', table, '--synthetic', '0', '--out', join(folder, 'run'));
  console.log(`  run on those calls: ${run.peakMb} MB`);
}
