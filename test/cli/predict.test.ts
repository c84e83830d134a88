import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { importCollection } from '../../src/collection/collect.js';
import { knownCallsOf, openEarlier } from '../../src/project/known-calls.js';
import { writeProject } from '../../src/project/project-file.js';
import { EMPTY_PROJECT } from '../../src/project/project.js';
import { mean } from '../../src/numerics/summary.js';
import { inline, resultsOf, threeKinds, writeCalls } from '../support/calls.js';
import { pipit, scratch } from '../support/files.js';

const read = (out, name) => readFileSync(join(out, name), 'utf8');
const rowsOf = (out, name = 'calls.csv') => Papa.parse(read(out, name), { header: true, skipEmptyLines: true }).data;
const BIRDS = ['Ada', '<Bo>', ''];

/** The first three calls of two birds are named. The third bird is a stranger, heard only on the second day. */
function lastYear() {
  const { folder, table } = writeCalls(threeKinds(6), { noise: 0.01 });
  const [header, ...lines] = readFileSync(table, 'utf8').split('\n');
  const cells = (i) => `${i < 9 ? BIRDS[i % 3] : ''},wood,2024-05-0${i < 2 ? 1 : 2}`;
  writeFileSync(table, [`${header},bird,site,date`, ...lines.map((line, i) => `${line},${cells(i)}`)].join('\n'));
  return { folder, table };
}

function run({ folder, table }, ...flags) {
  const out = join(scratch(), 'out');
  return { out, ...pipit('run', folder, '--calls', table, '--out', out, '--synthetic', '0', ...flags) };
}

test('--predict names the rest, says who was heard when, and is the same on a rerun', () => {
  const { out, status, stderr } = run(lastYear(), '--predict', 'Bird');
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('With whole visits held out, 100% of 6 known calls');
  const rows = rowsOf(out);
  for (const row of rows) {
    const i = parseInt(row.file);
    expect([row.bird, row.predicted_bird]).toEqual([i < 9 ? BIRDS[i % 3] : '', BIRDS[i % 3]]);
    expect([row.predicted_bird_probability > 0.5, row.predicted_bird_stranger]).toEqual(
      i % 3 < 2 ? [true, ''] : [false, 'stranger 1'],
    );
  }
  expect(rowsOf(out, 'heard.csv').map((row) => Object.values(row).slice(1, -1).join())).toEqual([
    '<Bo>,FALSE,wood,2024-05-01,1,1,0',
    '<Bo>,FALSE,wood,2024-05-02,1,2,3',
    'Ada,FALSE,wood,2024-05-01,1,1,0',
    'Ada,FALSE,wood,2024-05-02,1,2,3',
    'stranger 1,TRUE,wood,2024-05-01,0,0,0',
    'stranger 1,TRUE,wood,2024-05-02,1,0,6',
  ]);
  expect(rowsOf(out, 'confusion.csv')[1]).toEqual({ column: 'bird', recorded: 'Ada', predicted: 'Ada', calls: '3' });
  expect(JSON.parse(read(out, 'statistics.json')).predictions.bird).toMatchObject({ accuracy: 1, chance: 0.5 });
  expect(read(out, 'report.html')).toMatch(/<h2>Predicted bird<\/h2>[^]*<th scope="row">&lt;Bo&gt;<\/th><td>3</);
  const again = join(scratch(), 'again');
  expect(pipit('rerun', join(out, 'fit.json'), '--out', again).status).toBe(0);
  expect(rowsOf(again)).toEqual(rows);
});

test('heard.csv has zeros for the recordings with no call, wherever their day is known, also on a rerun', () => {
  const { folder, table } = lastYear();
  const [header, ...lines] = readFileSync(table, 'utf8').split('\n');
  for (const name of ['quiet', 'same-day', 'undated', 'frog'])
    copyFileSync(join(folder, '0.wav'), join(folder, `${name}.wav`));
  const frog = 'frog.wav,0.1,0.3,,pond,2024-05-04,frog';
  writeFileSync(table, [`${header},label`, ...lines.map((line) => `${line},song`), frog].join('\n'));
  const sheet = join(scratch(), 'sheet.csv');
  writeFileSync(
    sheet,
    'file,site,date\nquiet.wav,heath,2024-05-03\nsame-day.wav,wood,2024-05-02\n0.wav,wood,2024-05-01',
  );
  const flags = ['--predict', 'bird', '--label', 'song', '--covariates', sheet, '--write', 'tables'];
  const adaIn = (out) =>
    rowsOf(out, 'heard.csv').flatMap(({ name, site, occasion, heard }) =>
      name === 'Ada' ? `${site} ${occasion} ${heard}` : [],
    );
  const { out, status, stderr } = run({ folder, table }, ...flags);
  expect(status, stderr).toBe(0);
  expect(adaIn(out)).toEqual(['heath 2024-05-03 0', 'pond 2024-05-04 0', 'wood 2024-05-01 1', 'wood 2024-05-02 1']);
  const again = join(scratch(), 'again');
  expect(pipit('rerun', join(out, 'fit.json'), '--out', again).status).toBe(0);
  expect(read(again, 'heard.csv')).toBe(read(out, 'heard.csv'));
});

test.each([
  [['--predict', 'ring'], 1, 'There is no column "ring" to predict'],
  [['--predict', 'label'], 1, 'nothing to learn from'],
  [['--predict-from', 'old'], 2, '--predict-from needs --predict'],
  [['--predict', 'bird', '--predict-from', 'absent.pipit'], 1, 'absent.pipit'],
])('%s is refused', (flags, code, advice) => {
  const { status, stderr } = run(lastYear(), ...flags);
  expect([status, stderr]).toEqual([code, expect.stringContaining(advice)]);
});

async function projectOf({ folder, table }) {
  const [collection, path] = [
    await importCollection({ inputs: [folder], tables: [table] }, inline),
    join(scratch(), 'old.pipit'),
  ];
  const results = await resultsOf(collection, { synthetic: 0 });
  await writeProject(path, { project: { ...EMPTY_PROJECT, ...collection }, results, clips: [] });
  return path;
}

test('next year is named from a dataset or a project, at another rate, also once the recordings have gone', async () => {
  const old = lastYear();
  const [dataset, bare, project] = [run(old).out, run(old, '--write', 'tables').out, await projectOf(old)];
  const next = writeCalls(
    threeKinds(3).map((voice, i) => ({ ...voice, seed: 50 + i, rate: 44_100 })),
    { noise: 0.01 },
  );
  const check = (earlier) => {
    const { out, status, stderr } = run(next, '--predict', 'bird', '--predict-from', earlier, '--write', 'tables');
    expect(status, stderr).toBe(0);
    expect(rowsOf(out).map((row) => row.predicted_bird)).toEqual([...BIRDS, ...BIRDS, ...BIRDS]);
  };
  check(bare);
  rmSync(old.folder, { recursive: true });
  [dataset, project].forEach(check);
  expect(run(next, '--predict', 'bird', '--predict-from', bare).stderr).toContain('No call of "<Bo>" can be read');
}, 240_000);

test('a stored background is converted to what another transform measures', async () => {
  const old = lastYear();
  const [project, dataset] = [await projectOf(old), run(old, '--write', 'tables').out];
  const transform = { sampleRate: 48_000, windowSamples: 512, fftSize: 1024 };
  const levelIn = async (path) => {
    const known = await knownCallsOf(await openEarlier(path, ['bird'], inline), 'bird', transform, inline);
    return mean(known.map(({ clip }) => mean(clip.noise.subarray(20, 250))));
  };
  expect((await levelIn(project)) / (await levelIn(dataset))).toBeCloseTo(1, 0.5);
});
