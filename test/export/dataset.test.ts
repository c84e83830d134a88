import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { shapeOnGrid } from '../../src/analysis/common/clip.js';
import { madeCalls } from '../../src/analysis/made-calls.js';
import { callSpectrogram, syntheticSound } from '../../src/analysis/on-demand.js';
import { pack, unpack } from '../../src/analysis/synthesis/packed.js';
import { exportDataset } from '../../src/export/dataset.js';
import { collectionOf, evenly, inline, voiceAt } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { expectClose } from '../support/floats.js';

test('calls are written out of order, yet each has its own row, and its points alone give the same files', async () => {
  // Out of order, so that the tour of neighbours differs from the table.
  const positions = evenly(13).map((_, i, all) => all[(5 * i) % 13]);
  const { collection } = await collectionOf(positions.map(voiceAt));
  const analysis = await analyse(collection, { synthetic: 3 }, inline);
  // Without its corrections, the decoder has to find them again.
  const uncorrected = (call) => ({ ...call, blend: { ...call.blend, correction: undefined } });
  const models = analysis.models.map((model) => ({
    ...model,
    synthetic: pack(unpack(model.synthetic).map(uncorrected)),
  }));
  const stored = { ...analysis, models };
  const [folder, other] = [scratch(), scratch()];
  await exportDataset(analysis, folder, {}, inline);
  await exportDataset(stored, other, {}, inline);

  const [hashes, otherHashes] = [folder, other].map(
    (at) => JSON.parse(readFileSync(join(at, '.pipit-export.json'), 'utf8')).sha256,
  );
  expect(otherHashes).toEqual(hashes);
  for (const [name, hash] of Object.entries(hashes))
    expect(
      createHash('sha256')
        .update(readFileSync(join(folder, name)))
        .digest('hex'),
    ).toBe(hash);
  expect(readdirSync(join(folder, 'contact-sheets'))).toEqual(['denoised-1.png', 'original-1.png', 'synthetic-1.png']);

  const { frames, bins } = analysis.grid;
  const arrays = unzipSync(readFileSync(join(folder, 'spectrograms.npz')));
  const wanted = {
    original: stored.calls.map((call) => callSpectrogram(call, stored.grid, 'original', inline.runner)),
    synthetic: madeCalls(stored)
      .slice()
      .map((call) => syntheticSound(call, inline.runner).then((sound) => shapeOnGrid(sound, stored.grid))),
  };
  for (const [layer, spectrograms] of Object.entries(wanted)) {
    const values = new Float32Array(arrays[`${layer}.npy`].slice(-4 * spectrograms.length * frames * bins).buffer);
    for (const [row, cells] of (await Promise.all(spectrograms)).entries())
      expectClose(
        cells.map((_, cell) => values[(row * bins + (cell % bins)) * frames + Math.floor(cell / bins)]),
        cells,
      );
  }
});

test('progress speaks of writing only the sounds that were asked for', async () => {
  const { collection } = await collectionOf(evenly(8).map(voiceAt));
  const analysis = await analyse(collection, { synthetic: 0 }, inline);
  const stagesFor = async (write) => {
    const stages = new Set();
    await exportDataset(analysis, scratch(), { write }, { ...inline, onProgress: ({ stage }) => stages.add(stage) });
    return [...stages].filter((stage) => /^Writing \w+ calls$/.test(stage));
  };
  expect(await stagesFor(['tables'])).toEqual([]);
  expect(await stagesFor(['denoised', 'synthetic'])).toEqual(['Writing denoised calls']);
});

test('the report’s sounds are 16-bit and marked, and its repertoire counts birds', async () => {
  const { collection } = await collectionOf(evenly(12).map(voiceAt));
  const calls = collection.calls.map((call, i) => {
    const name = i < 6 ? 'a' : 'b';
    return { ...call, label: name, covariates: { individual: name } };
  });
  const analysis = await analyse({ ...collection, calls }, { synthetic: 1, types: 'labels' }, inline);
  const folder = scratch();
  await exportDataset(analysis, folder, { write: ['report'] }, inline);
  const report = readFileSync(join(folder, 'report.html'), 'utf8');
  const sounds = [...report.matchAll(/aria-label="(\w+) call[^"]*" src="data:audio\/wav;base64,([^"]+)"/g)];
  const described = sounds.map(([, kind, data]) => {
    const wav = Buffer.from(data, 'base64');
    return `${kind} ${wav.readUInt16LE(34)} ${['Denoised by', 'SYNTHETIC'].find((mark) => wav.includes(mark)) ?? 'plain'}`;
  });
  expect(new Set(described)).toEqual(
    new Set(['original 16 plain', 'denoised 16 Denoised by', 'synthetic 16 SYNTHETIC']),
  );
  expect(/2 types were each heard[^.]*/.exec(report)?.[0]).toContain('only one of the 2 birds');
});
