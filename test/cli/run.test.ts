import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { withAudio } from '../../src/audio/open.js';
import { evenly, voiceAt, writeCalls } from '../support/calls.js';
import { lacks, pipit, scratch, shared } from '../support/files.js';

const rowsOf = (path) => Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;
const hashes = (folder) => JSON.parse(readFileSync(join(folder, '.pipit-export.json'), 'utf8')).sha256;
const samplesOf = (path) => withAudio(path, (reader) => reader.read(0, reader.info.frames, 0));

function run(...args) {
  const out = join(scratch(), 'out');
  const { status, stderr } = pipit(...args, '--out', out);
  expect(status, stderr).toBe(0);
  return out;
}

const hasFfmpeg = spawnSync('ffmpeg', ['-version']).status === 0;
if (!hasFfmpeg) console.warn('ffmpeg is absent: skipping the check of exported audio against it.');

const fitOf = (out) => JSON.parse(readFileSync(join(out, 'fit.json'), 'utf8'));
const soundCounts = (out) =>
  ['original', 'denoised', 'synthetic'].map((kind) => readdirSync(join(out, 'audio', kind)).length);

test.skipIf(lacks('recordings/zebra-finch'))("the zebra finch's synthetic calls keep its spread and sharpness", () => {
  const corpus = shared('recordings/zebra-finch');
  const out = run(
    'run',
    join(corpus, 'audio'),
    '--calls',
    join(corpus, 'calls.csv'),
    '--label',
    'a',
    '--synthetic',
    10,
  );
  expect(soundCounts(out)).toEqual([82, 82, 820]);
  for (const ratio of Object.values(fitOf(out).syntheticQuality)) expect(Math.abs(ratio - 1)).toBeLessThan(0.2);
});

test.skipIf(!hasFfmpeg)('a folder and its table become a whole dataset, whose sounds ffmpeg reads', async () => {
  const { folder, table } = writeCalls(evenly(12).map(voiceAt));
  const out = run('run', folder, '--calls', table, '--synthetic', 2);
  expect(soundCounts(out)).toEqual([12, 12, 24]);
  const { grid } = fitOf(out);
  const arrays = unzipSync(readFileSync(join(out, 'spectrograms.npz')));
  expect(Object.keys(arrays)).toEqual(
    ['original', 'denoised', 'synthetic', 'frequency_hz', 'time_s'].map((name) => `${name}.npy`),
  );
  expect(Buffer.from(arrays['synthetic.npy'].subarray(0, 128)).toString()).toContain(
    `(24, ${grid.bins}, ${grid.frames})`,
  );

  const decode = (path) =>
    spawnSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 'f32le', '-'], { maxBuffer: 1e8 }).stdout;
  const call = rowsOf(join(out, 'calls.csv'))[5];
  const [from, to] = [call.clip_start_s, call.clip_end_s].map((seconds) => 4 * Math.round(seconds * 32_000));
  expect(
    decode(join(out, `audio/original/${call.id}.wav`)).equals(decode(join(folder, call.file)).subarray(from, to)),
  ).toBe(true);
  expect(await samplesOf(join(out, `audio/denoised/${call.id}.wav`))).toHaveLength((to - from) / 4);
  const { id } = rowsOf(join(out, 'synthetic.csv'))[0];
  expect(spawnSync('ffmpeg', ['-i', join(out, `audio/synthetic/${id}.wav`)]).stderr.toString()).toMatch(
    /comment\s*: SYNTHETIC/,
  );
});

test('one thread, three threads and a rerun from fit.json write the same bytes; another seed does not', () => {
  const { folder } = writeCalls(evenly(20).map(voiceAt), { noise: 0.03 });
  const args = ['run', folder, '--synthetic', 2, '--path', '0_150ms,19_150ms', '--steps', 4];
  const first = run(...args, '--threads', 1);
  expect(rowsOf(join(first, 'path.csv')).map(({ position }) => position)).toEqual(['0', '0.333333', '0.666667', '1']);
  expect(hashes(run(...args, '--threads', 3))).toEqual(hashes(first));
  expect(hashes(run('rerun', join(first, 'fit.json')))).toEqual(hashes(first));
  expect(hashes(run(...args, '--seed', 1))['synthetic.csv']).not.toBe(hashes(first)['synthetic.csv']);
});

test('a rerun finds recordings that have moved, and refuses ones that have changed', () => {
  const { folder } = writeCalls(evenly(6).map(voiceAt));
  const first = run('run', folder, '--synthetic', 0);
  const moved = join(scratch(), 'moved');
  renameSync(folder, moved);
  const rerun = (...inputs) => pipit('rerun', join(first, 'fit.json'), ...inputs, '--out', scratch());
  expect(rerun()).toMatchObject({ status: 1, stderr: expect.stringContaining('If the recordings have moved') });
  expect(hashes(run('rerun', join(first, 'fit.json'), moved))['scores.npy']).toBe(hashes(first)['scores.npy']);
  writeFileSync(join(moved, '2.wav'), readFileSync(join(moved, '3.wav')));
  expect(rerun(moved)).toMatchObject({ status: 1, stderr: expect.stringMatching(/2\.wav: the contents have changed/) });
});

test('bad input exits with 1, bad usage with 2, and neither leaves anything', () => {
  const { folder, table } = writeCalls(evenly(6).map(voiceAt));
  const out = join(folder, 'out');
  expect(pipit('run', join(folder, 'absent.wav'), '--out', out)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('absent.wav'),
  });
  expect(pipit('run', folder, '--path', 'x,y', '--out', out)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No call has the id "x"'),
  });
  expect(pipit('run', folder, '--synthetic', '-1', '--out', out).status).toBe(2);
  expect(existsSync(out)).toBe(false);
  const own = run('run', folder, '--synthetic', 0);
  expect(pipit('run', join(own, 'audio/original'), '--unit', 'file', '--out', own)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('would replace it'),
  });
  const before = readFileSync(table, 'utf8');
  expect(pipit('run', folder, '--out', folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('calls.csv is already there'),
  });
  expect(readFileSync(table, 'utf8')).toBe(before);
});

test('a dataset of tables alone is enough to make stimuli from', () => {
  const { folder } = writeCalls(evenly(6).map(voiceAt));
  const out = run('run', folder, '--write', 'tables', '--threads', 1);
  expect(readdirSync(out).filter((name) => /audio|report|npz|synthetic/.test(name))).toEqual([]);
  const [fit, [{ id }]] = [join(out, 'fit.json'), rowsOf(join(out, 'calls.csv'))];
  const stimuli = run('stimuli', fit, '--ids', id, '--pitch', '-10,10', '--level', '-30', '--threads', 1);
  expect(rowsOf(join(stimuli, 'stimuli.csv')).map((row) => [row.id, row.level_db])).toEqual(
    ['control', 'lower-10', 'higher-10'].map((name) => [`synthetic-${id}-${name}`, '-30']),
  );
  expect(pipit('stimuli', fit, '--out', stimuli).status).toBe(2);
  expect(pipit('run', folder, '--write', 'sounds', '--out', out).status).toBe(2);
});
