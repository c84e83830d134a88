import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inlineRunner } from '../../src/core/tasks.js';
import { gatherCalls } from '../../src/detection/gather.js';
import { pipit, scratch } from '../support/files.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';

const singing = (...starts) =>
  starts.reduce((samples, start) => addSweep(samples, 16_000, start), noise(48_000, 0.003));
const gather = (options) => gatherCalls(options, { runner: inlineRunner });
function setUp(files) {
  const folder = writeFiles(scratch(), files);
  return (...names) => join(folder, ...names);
}

test('info describes each recording, and lists one that it cannot read', () => {
  const at = setUp({ '20210502_040000.WAV': wav([singing(), singing()]), 'flat.wav': '' });
  const { status, stdout, stderr } = pipit('info', at(), '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      file: at('20210502_040000.WAV'),
      sample_rate: 16_000,
      channels: 2,
      frames: 48_000,
      timestamp: '2021-05-02T04:00:00',
    },
  ]);
  expect(stderr).toContain('flat.wav: the file is empty');
  expect(pipit('info', at('flat.wav')).status).toBe(1);
});

test('tables detected folder by folder lead back to their own recordings and channels', async () => {
  const at = setUp({ 'in/north/a.wav': wav([singing(), singing(0.5, 1)]), 'in/south/a.wav': wav([singing(2)]) });
  const tables = [at('tables/north.csv'), at('tables/deep/south.txt')];
  expect(pipit('detect', at('in/north'), '--channel', 2, '--out', tables[0]).status).toBe(0);
  expect(pipit('detect', at('in/south'), '--out', tables[1]).status).toBe(0);
  const { calls, problems } = await gather({ inputs: [at('in')], tables });
  expect(problems).toEqual([]);
  const found = calls.map((call) => [call.recording, call.channel, call.startSeconds.toFixed(1)].join());
  expect(found).toEqual(['north/a.wav,1,0.5', 'north/a.wav,1,1.0', 'south/a.wav,,2.0']);
});

test("BirdNET's windows are tightened unless that is turned off, and a folder without a table is searched", async () => {
  const at = setUp({
    'a.wav': wav([singing(1.5)]),
    'a.BirdNET.results.txt': '0\t3\tAnthus trivialis, Tree Pipit\t0.9',
  });
  expect((await gather({ inputs: [at()] })).calls).toMatchObject([
    { label: 'Tree Pipit', startSeconds: expect.closeTo(1.5, 1) },
  ]);
  expect((await gather({ inputs: [at()], tighten: false })).calls).toMatchObject([{ startSeconds: 0, endSeconds: 3 }]);
  expect((await gather({ inputs: [at('a.wav')] })).calls).toMatchObject([
    { label: '', startSeconds: expect.closeTo(1.5, 1) },
  ]);
});

test('convert needs no audio, and gives each recording a label track of its own', () => {
  const table =
    '\uFEFFfile,start_s,end_s,low_hz,high_hz,label,site\nn/a.wav,0.5,1,,,x,wood\ns/a.wav,0.25,2,100,900,y,moor\n';
  const at = setUp({ 'calls.csv': table });
  pipit('convert', at('calls.csv'), '--out', at('raven.txt'));
  pipit('convert', at('raven.txt'), '--out', at('back.csv'));
  expect(readFileSync(at('back.csv'), 'utf8')).toBe(table);
  pipit('convert', at('calls.csv'), '--out', at('tracks.txt'), '--to', 'audacity');
  expect(readFileSync(at('tracks/s/a.txt'), 'utf8')).toBe('0.25\t2\ty\n\\\t100\t900\n');
});

test('no input is overwritten, and a failure leaves nothing behind', () => {
  const files = { 'a.wav': wav([singing(1)]), 'a.txt': '1\t2\tx\n', 'bad.csv': 'start,end\nx,y' };
  const at = setUp(files);
  expect(pipit('convert', at('a.txt'), '--out', at('./a.txt')).stderr).toContain('is one of the inputs');
  expect(pipit('detect', at(), '--out', at('a.wav')).status).toBe(1);
  expect(pipit('convert', at('bad.csv'), '--out', at('new.csv')).status).toBe(1);
  expect(pipit('detect', at(), '--out', at('new.csv'), '--band', '9000-2000').status).toBe(2);
  expect(Object.fromEntries(readdirSync(at()).map((name) => [name, readFileSync(at(name), 'latin1')]))).toEqual({
    ...files,
    'a.wav': files['a.wav'].toString('latin1'),
  });
});
