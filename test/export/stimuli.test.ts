import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { importCollection } from '../../src/collection/collect.js';
import { exportDataset } from '../../src/export/dataset.js';
import { outputsOf } from '../../src/export/outputs.js';
import { estimateSizes } from '../../src/export/size.js';
import { playlistOf } from '../../src/export/stimuli/present.js';
import { exportStimuli } from '../../src/export/stimuli/write.js';
import { sum } from '../../src/numerics/summary.js';
import { collectionOf, evenly, inline, voiceAt } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';

let analysis, ids;
beforeEach(async () => {
  if (analysis) return;
  const voices = evenly(10).map((position, i) => ({ ...voiceAt(position / 3), loudness: 0.05 * (1 + (i % 4)) }));
  analysis = await analyse((await collectionOf(voices)).collection, { synthetic: 2, types: 1 }, inline);
  ids = analysis.calls.map(({ call }) => call.id);
});

function rowsOf(folder, name) {
  const [header, ...rows] = readFileSync(join(folder, name), 'utf8')
    .slice(1)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((column, i) => [column, cells[i]])));
}

function samplesOf(path) {
  const bytes = readFileSync(path);
  const start = bytes.indexOf('data') + 8;
  return Array.from({ length: bytes.readUInt32LE(start - 4) / 2 }, (_, i) => bytes.readInt16LE(start + 2 * i) / 32768);
}

/** From the waveform alone: the level and the length of the middle 90% of the energy, and the mean frequency. */
function heard(samples) {
  const total = sum(samples.map((sample) => sample ** 2));
  let reached = 0;
  const length = samples.filter((sample) => Math.abs((reached += sample ** 2) / total - 0.5) < 0.45).length;
  const pitch = Math.acos(sum(samples.map((sample, i) => sample * (samples[i + 1] ?? 0))) / total);
  return { levelDb: 10 * Math.log10((0.9 * total) / length), length, pitch };
}

test('a call is changed in one trait alone, at the level of its control, and the playlist holds what its table says', async () => {
  const folder = scratch();
  const options = {
    ids: [ids[0], ids[3]],
    around: 1,
    pitchPercents: [-10, 20],
    durationPercents: [30],
    spacingSeconds: 0.1,
  };
  await exportStimuli(analysis, folder, { ...options, levelDb: -24, repeats: 2 }, inline);
  const rows = rowsOf(folder, 'stimuli.csv');
  const sounds = new Map(rows.map(({ id, file }) => [id, samplesOf(join(folder, file))]));
  expect(rows.filter(({ kind }) => kind !== 'control')).toHaveLength(8);
  for (const { id, file, kind, carrier, change_percent: percent } of rows) {
    const [own, control] = [id, `synthetic-${carrier}-control`].map((name) => heard(sounds.get(name)));
    expect(readFileSync(join(folder, file)).includes('SYNTHETIC')).toBe(true);
    expect(own.levelDb).toBeCloseTo(-24, 1);
    expect([sounds.get(id)[0], sounds.get(id).at(-1)]).toEqual([0, 0]);
    if (kind === 'synthetic') continue;
    const ratioOf = (trait) => (kind === trait ? 1 + percent / 100 : 1);
    const against = kind === 'control' ? heard([...analysis.calls[ids.indexOf(carrier)].denoised]) : control;
    expect(Math.abs(own.pitch / against.pitch / ratioOf('pitch') - 1)).toBeLessThan(0.005);
    expect(Math.abs(own.length / against.length / ratioOf('duration') - 1)).toBeLessThan(0.02);
  }
  const [playlist, played] = [samplesOf(join(folder, 'synthetic-playlist.wav')), rowsOf(folder, 'playlist.csv')];
  expect(played.map(({ label }) => label).sort()).toEqual([...sounds.keys(), ...sounds.keys()].sort());
  played.forEach(({ start_s: start, end_s: end, label }, i) => {
    expect(playlist.slice(Math.round(32_000 * start), Math.round(32_000 * end))).toEqual(sounds.get(label));
    if (i > 0) expect(start - played[i - 1].end_s).toBeCloseTo(0.1, 6);
  });
});

test('a morph comes with a control for each end, and nothing clips', async () => {
  const folder = scratch();
  const { warnings } = await exportStimuli(
    analysis,
    folder,
    { path: { from: ids[0], to: ids[9], steps: 3 }, levelDb: 0 },
    inline,
  );
  const rows = rowsOf(folder, 'stimuli.csv');
  expect(rows.map(({ position, source }) => position || source)).toEqual(['0', '0.5', '1', ids[0], ids[9]]);
  expect(warnings[0]).toMatch(/would clip at 0 dB/);
  for (const { file, level_db: levelDb } of rows) {
    const samples = samplesOf(join(folder, file));
    expect(Math.max(...samples.map(Math.abs))).toBeLessThan(0.99);
    expect(heard(samples).levelDb).toBeCloseTo(Number(levelDb), 1);
  }
});

test('the seed sets the order, and no sound follows itself', () => {
  const sounds = [1, 2, 3].map((length) => ({ sampleRate: 100, samples: new Float32Array(length) }));
  const order = (seed) =>
    playlistOf(sounds, { spacingSeconds: 0, repeats: 50, seed }).played.map(({ stimulus }) => stimulus);
  expect(order(1)).toEqual(order(1));
  expect(order(2)).not.toEqual(order(1));
  expect(order(1).some((stimulus, i, all) => stimulus === all[i - 1])).toBe(false);
});

test.each([
  [{}, /no stimuli to make/],
  [{ ids: ['nobody'] }, /No call has the id "nobody"/],
  [{ ids: 0, pitchPercents: [-100] }, /pitch is -100. Give a number from -50 to 100/],
  [{ ids: 0, around: 3 }, /There are 2 synthetic calls around/],
  [{ ids: 0, spacingSeconds: 600, repeats: 1000 }, /The playlist would last/],
])('%j is refused, and leaves nothing', async (options, message) => {
  const folder = scratch();
  const chosen = options.ids === 0 ? { ...options, ids: [ids[0]] } : options;
  await expect(exportStimuli(analysis, folder, chosen, inline)).rejects.toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});

test('a dataset holds only what is chosen, is about as large as was said, and is not replaced by stimuli', async () => {
  const [folder, write] = [scratch(), ['denoised', 'synthetic', 'spectrograms']];
  await exportDataset(analysis, folder, { write }, inline);
  expect(readdirSync(folder)).toEqual(['.pipit-export.json', 'audio', 'fit.json', 'spectrograms.npz', 'synthetic.csv']);
  expect(readdirSync(join(folder, 'audio'))).toEqual(['denoised', 'synthetic']);
  const sizes = estimateSizes({ overview: analysis, models: analysis.models }, outputsOf(write));
  for (const output of write) {
    const at = join(folder, 'audio', output);
    const paths =
      output === 'spectrograms' ? [join(folder, 'spectrograms.npz')] : readdirSync(at).map((name) => join(at, name));
    expect(Math.abs(sizes[output] / sum(paths.map((path) => statSync(path).size)) - 1)).toBeLessThan(0.15);
  }
  await expect(exportStimuli(analysis, folder, { ids }, inline)).rejects.toThrow(/holds a dataset/);
  await expect(exportDataset(analysis, folder, { write: ['sounds'] }, inline)).rejects.toThrow(/has no "sounds"/);
});

test.each([
  [8500, 9500, [10, 40]],
  [9500, 10_600, [-20]],
  [8500, 9500, [100]],
])(
  'a call from %d to %d Hz at 22,050 Hz stays whole, and rising, when changed by %j%%',
  async (from, to, pitchPercents) => {
    const starts = [0.2, 0.6, 1, 1.4, 1.8];
    const samples = starts.reduce((all, start) => addSweep(all, 22_050, start, { from, to }), noise(50_000, 0.001));
    const table = starts.map((start) => `${start}\t${start + 0.1}\tx`).join('\n');
    const folder = writeFiles(scratch(), { 'a.wav': wav([samples], { rate: 22_050 }), 'a.txt': table });
    const high = await analyse(await importCollection({ inputs: [folder] }, inline), { synthetic: 0 }, inline);
    const { warnings } = await exportStimuli(high, join(folder, 'out'), { ids: ['a_600ms'], pitchPercents }, inline);
    expect(warnings.join()).toContain('are written at');
    for (const { file, change_percent: percent } of rowsOf(join(folder, 'out'), 'stimuli.csv')) {
      const [own, rate] = [
        samplesOf(join(folder, 'out', file)),
        readFileSync(join(folder, 'out', file)).readUInt32LE(24),
      ];
      const halves = [own.slice(0, own.length / 2), own.slice(own.length / 2)];
      halves.forEach((half, i) => {
        const wanted = (from + (to - from) * (0.25 + i / 2)) * (1 + Number(percent) / 100);
        expect((heard(half).pitch * rate) / (2 * Math.PI) / wanted).toBeCloseTo(1, 1.7);
      });
      expect(heard(own).length / rate).toBeCloseTo(0.088, 2);
    }
  },
);
