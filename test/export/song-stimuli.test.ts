import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { importCollection } from '../../src/collection/collect.js';
import { exportStimuli } from '../../src/export/stimuli/write.js';
import { sum } from '../../src/numerics/summary.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';

const RATE = 22_050;
const NOTES = [
  { at: 0, label: 'low', from: 2000, to: 2200, amplitude: 0.3 },
  { at: 0.2, label: 'high', from: 4000, to: 4200, amplitude: 0.1 },
  { at: 0.45, label: 'low', from: 2000, to: 2200, amplitude: 0.2 },
];

/** From the waveform alone: each run of sound, with its length, the pause before it, its level and its frequency. */
function notesIn(path) {
  const bytes = readFileSync(path);
  const start = bytes.indexOf('data') + 8;
  const runs = [];
  for (let i = 0; i < bytes.readUInt32LE(start - 4) / 2; i++) {
    if (Math.abs(bytes.readInt16LE(start + 2 * i)) < 600) continue;
    if (i - (runs.at(-1)?.[1] ?? -Infinity) > 0.02 * RATE) runs.push([i, i]);
    runs.at(-1)[1] = i;
  }
  return runs.map(([from, to], note) => {
    const own = Array.from({ length: to - from }, (_, i) => bytes.readInt16LE(start + 2 * (from + i)));
    const energy = sum(own.map((value) => value ** 2));
    const hertz = (Math.acos(sum(own.map((value, i) => value * (own[i + 1] ?? 0))) / energy) * RATE) / (2 * Math.PI);
    const pause = (from - (runs[note - 1]?.[1] ?? from)) / RATE;
    return { seconds: own.length / RATE, pause, hertz, level: Math.sqrt(energy / own.length) };
  });
}

test('a song keeps its pauses and the levels of its notes, and only the chosen notes change', async () => {
  const marks = [0.5, 3, 5.5].flatMap((song) => NOTES.map((note) => ({ ...note, at: song + note.at })));
  const samples = marks.reduce((all, note) => addSweep(all, RATE, note.at, note), noise(7 * RATE, 0.0005));
  const table = marks.map(({ at, label }) => `${at}\t${at + 0.1}\t${label}`).join('\n');
  const folder = writeFiles(scratch(), { 'a.wav': wav([samples], { rate: RATE }), 'a.txt': table });
  const analysis = await analyse(
    await importCollection({ inputs: [folder] }, inline),
    { synthetic: 0, types: 'labels' },
    inline,
  );
  const options = { ids: ['song-a_3000ms'], notes: ['high'], pitchPercents: [10], durationPercents: [50] };
  await exportStimuli(analysis, join(folder, 'out'), options, inline);

  for (const [version, pitch, stretch] of [
    ['control', 1, 1],
    ['higher-10', 1.1, 1],
    ['longer-50', 1, 1.5],
  ]) {
    const path = join(folder, `out/stimuli/synthetic-song-a_3000ms-${version}.wav`);
    const heard = notesIn(path);
    expect(readFileSync(path).includes('SYNTHETIC')).toBe(true);
    expect(heard).toHaveLength(3);
    heard.forEach(({ seconds, pause, hertz, level }, note) => {
      const [{ from, to, amplitude }, isChanged] = [NOTES[note], note === 1];
      expect(Math.abs(hertz / ((from + to) / 2) / (isChanged ? pitch : 1) - 1)).toBeLessThan(0.01);
      expect(Math.abs(seconds - 0.1 * (isChanged ? stretch : 1))).toBeLessThan(0.008);
      expect(Math.abs(pause - [0, 0.1, 0.15][note])).toBeLessThan(0.008);
      expect(Math.abs(level / heard[0].level / (amplitude / 0.3) - 1)).toBeLessThan(0.06);
    });
  }
  for (const [change, message] of [
    [{ notes: ['trill'] }, /has a note with the id or type “trill”/],
    [{ ids: ['song-a_3200ms'] }, /No song has the id/],
  ])
    await expect(exportStimuli(analysis, join(folder, 'no'), { ...options, ...change }, inline)).rejects.toThrow(
      message,
    );
});
