// The demo, from its recordings to an exported dataset.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import Papa from 'papaparse';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { measure } from '../../src/analysis/measurements/measure.js';
import { syntheticSound } from '../../src/analysis/on-demand.js';
import { Variation } from '../../src/api/variation.js';
import { importCollection } from '../../src/collection/collect.js';
import { PLANTED, writeDemo } from '../../src/collection/demo/write.js';
import { inlineRunner } from '../../src/core/tasks.js';
import { contourColumns } from '../../src/export/contour-files.js';
import { exportDataset } from '../../src/export/dataset.js';
import { callsTable } from '../../src/export/tables.js';
import { typeColumns } from '../../src/export/type-columns.js';
import { spearman } from '../../src/statistics/axes.js';
import { pipit } from '../support/files.js';

const root = mkdtempSync(join(tmpdir(), 'pipit-test-'));
const [demo, out] = [join(root, 'demo'), join(root, 'out')];
const context = { runner: inlineRunner };
const jobs = { run: (job, input) => job.run(input, context) };
const ODD_NAME = '=<b>Zoë & "co"';
let analysis, statistics;

const text = (name, folder = out) => readFileSync(join(folder, name), 'utf8');
const table = (name, folder) => Papa.parse(text(name, folder), { header: true, skipEmptyLines: true }).data;
const withCalls = (change) => analysis.calls.map((row, i) => ({ ...row, call: change(row.call, i) }));

beforeAll(async () => {
  await writeDemo(demo);
  analysis = await analyse(
    await importCollection({ inputs: [demo] }, context),
    { synthetic: 1, prior: false },
    context,
  );
  const calls = withCalls(({ covariates, ...call }) => ({
    ...call,
    covariates: { ...covariates, individual: covariates.individual.replace('bird-A', ODD_NAME) },
  }));
  const subject = { ...analysis, calls };
  await exportDataset(subject, out, { compare: ['habitat', 'temperature_c', 'individual'] }, context);
  statistics = JSON.parse(text('statistics.json'));
});
afterAll(() => rmSync(root, { recursive: true }));

test('the rise of pitch with temperature is recovered', () => {
  expect(statistics.permanova.temperature_c).toMatchObject({ p: 0.001, within: 'bird' });
  const { slope, low, high } = statistics.effects.temperature_c.find(({ name }) => name === 'peak_freq_hz');
  expect(Math.abs(slope - PLANTED.pitchHzPerDegree)).toBeLessThan(3);
  expect([low < PLANTED.pitchHzPerDegree, high > PLANTED.pitchHzPerDegree]).toEqual([true, true]);
  const { at, measurements } = statistics.regression.temperature_c;
  const { mean } = measurements.peak_freq_hz;
  expect(Math.abs((mean[35] - mean[5]) / (at[35] - at[5]) - PLANTED.pitchHzPerDegree)).toBeLessThan(4);
});

test('the predicted call is heard to rise with it', async () => {
  const [variation, steps, pitches] = [
    new Variation(analysis, { finished: async () => analysis, runner: inlineRunner, jobs }),
    [0, 10, 20, 30, 40],
    [],
  ];
  for (const step of steps) {
    const recipe = await variation.recipeFor({ kind: 'predicted', compare: 'temperature_c', step });
    pitches.push(measure(await syntheticSound(recipe, inlineRunner), analysis.grid).peak_freq_hz);
  }
  expect(spearman(steps, pitches)).toBeGreaterThan(0.85);
  expect((pitches[4] - pitches[0]) / 16 / PLANTED.pitchHzPerDegree).toBeCloseTo(1, 0);
});

test('the longer calls of the forest are recovered, with birds as the replicates', () => {
  expect(statistics.permanova.habitat).toMatchObject({ unit: 'bird', units: 8, exact: true });
  expect(statistics.effects.habitat.find(({ name }) => name === 'duration_s').adjustedP).toBeLessThan(0.05);
  for (const { name, measurements } of statistics.groups.habitat)
    expect(Math.abs(measurements.duration_s.mean / PLANTED.durationSeconds[name] - 1)).toBeLessThan(0.05);
});

test('each comparison has a verdict, and the report leads with it', () => {
  const { habitat, temperature_c: temperature, individual } = statistics.permanova;
  expect([habitat, temperature, individual].map(({ verdict }) => verdict)).toEqual(['differ', 'differ', 'cannot tell']);
  expect(habitat.answer.join(' ')).toMatch(/is [\d.]+ ms longer in “forest”.*95% interval/);
  const report = text('report.html');
  expect(report.indexOf(habitat.answer[0])).toBeLessThan(report.indexOf('PERMANOVA'));
});

test('one of the first two axes, which are about equally strong, is named for pitch', () => {
  expect(
    statistics.axes
      .slice(0, 2)
      .map(({ correlations }) => correlations[0].name)
      .join(),
  ).toMatch(/freq|centroid/);
});

test('every call is measured, and its duration is the one that was simulated', () => {
  for (const row of table('calls.csv'))
    for (const name of ['duration_s', 'denoised_duration_s'])
      expect(Math.abs(row[name] / (row.end_s - row.start_s) - 1)).toBeLessThan(0.08);
  expect(table('synthetic.csv').map((row) => row.peak_freq_hz > 5500 && row.peak_freq_hz < 7500)).toEqual(
    new Array(madeCalls(analysis).length).fill(true),
  );
  expect(madeCalls(analysis).length).toBeGreaterThan(4);
});

test('calls.csv reads back without doubling its columns, and a user’s own measurement is kept', async () => {
  const again = await importCollection({ inputs: [demo], tables: [join(out, 'calls.csv')] }, context);
  const headerOf = (calls) =>
    callsTable(
      calls,
      { original: [], denoised: [] },
      [],
      [...typeColumns(analysis), ...contourColumns([])].map(([name]) => [name, () => '']),
    ).split('\n')[0];
  expect(headerOf(withCalls((_, i) => again.calls[i]))).toBe(text('calls.csv').split('\n')[0]);
  expect(headerOf(withCalls((call) => ({ ...call, covariates: { duration_s: '1' } })))).toContain(
    ',covariate_duration_s,',
  );
});

test('the report stands alone, cites the paper, and marks each synthetic call in picture and sound', () => {
  const report = text('report.html');
  expect(report).toContain('arXiv:2110.07478');
  expect(report).toContain(statistics.permanova.habitat.scheme);
  expect(report).not.toMatch(/<script|<link|<b>|(src|href)="(?!data:|#)|NaN |undefined/);
  const examples = [...report.matchAll(/<img src="[^,]*,([^"]*)" alt="Spectrogram of the (\w+).*?wav;base64,([^"]*)/g)];
  expect(examples.length).toBeGreaterThan(30);
  for (const [, picture, kind, sound] of examples)
    for (const data of [picture, sound])
      expect(Buffer.from(data, 'base64').includes('SYNTHETIC')).toBe(kind === 'synthetic');
});

test('each figure is there as SVG and as PNG of twice the size, with users’ text as text', () => {
  const names = readdirSync(join(out, 'figures')).filter((name) => name.endsWith('.svg'));
  expect(names).toEqual(
    expect.arrayContaining(['map.svg', 'by-habitat-difference.svg', 'by-temperature_c-position.svg']),
  );
  for (const name of names) {
    const png = readFileSync(join(out, 'figures', name.replace('.svg', '.png')));
    expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(text(`figures/${name}`))[1]));
  }
  expect(text('figures/by-individual-map.svg')).toContain('=&lt;b&gt;Zoë &amp; &quot;co&quot;');
});

test('a contact sheet holds lettering and pictures', () => {
  expect(readdirSync(join(out, 'contact-sheets'))).toEqual(['denoised-1.png', 'original-1.png', 'synthetic-1.png']);
  const png = readFileSync(join(out, 'contact-sheets/original-1.png'));
  const rows = inflateSync(png.subarray(png.indexOf('IDAT') + 4));
  expect(rows).toHaveLength((png.readUInt32BE(16) + 1) * png.readUInt32BE(20));
  expect(new Set(rows).size).toBeGreaterThan(240);
});

test('the statistics of a selection are about that selection, even of one call', async () => {
  const folder = join(root, 'one');
  const options = { callIds: [analysis.calls[3].call.id], compare: ['habitat'] };
  await exportDataset(analysis, folder, options, context);
  const { calls, permanova } = JSON.parse(text('statistics.json', folder));
  expect([calls, permanova.habitat.p]).toEqual([1, null]);
  expect(text('report.html', folder)).toContain('1 call of 1 bird, in 1 audio file, selected from the 80 analysed');
});

test('an unknown column is refused before any analysis', () => {
  const { status, stderr } = pipit('run', demo, '--out', join(root, 'never'), '--compare', 'site');
  expect(status).toBe(1);
  expect(stderr).toContain('The calls have: individual, habitat, temperature_c, label, file.');
  expect(stderr).not.toContain('Cutting');
});

function runSnippet(language, command, flag) {
  const docs = readFileSync(join(import.meta.dirname, '../../docs/exporting.md'), 'utf8').replaceAll('\r', '');
  const input = docs.split(`\`\`\`${language}\n`)[1].split('```')[0];
  return execFileSync(command, [flag], { input, cwd: out, encoding: 'utf8', stdio: 'pipe' }).trim().split('\n').at(-1);
}

const hasVegan = spawnSync('Rscript', ['-e', 'find.package("vegan")']).status === 0;
if (!hasVegan) console.warn('R with vegan is absent: skipping the test that runs it.');

test.runIf(hasVegan)('the docs’ R gives the same F, R² and dispersion from the exported files', () => {
  const { permanova, dispersion } = statistics;
  const expected = [permanova.individual.f, permanova.individual.r2, dispersion.individual.f];
  expect(runSnippet('r', 'Rscript', '-').trim().split(/\s+/).map(Number)).toEqual(
    expected.map((value) => expect.closeTo(value, 7)),
  );
});

const findsPandas = 'import importlib.util as u; exit(not u.find_spec("pandas"))';
const python = ['python3', '/usr/bin/python3'].find((command) => spawnSync(command, ['-c', findsPandas]).status === 0);
if (!python) console.warn('Python with pandas is absent: skipping the test that runs it.');

test.runIf(python)('the docs’ Python reads the exported files', () => {
  expect(Number(runSnippet('python', python, '-'))).toBe(statistics.permanova.individual.f);
});
