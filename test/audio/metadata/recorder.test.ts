import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRecorderNotes } from '../../../src/audio/metadata/recorder.js';
import { mutations } from '../../support/recordings.js';

const comment =
  'Recorded at 05:06:07 02/05/2021 (UTC-3:30) by AudioMoth 0123456789ABCDEF at medium gain while battery was 4.2V and temperature was -1.5C.';
const guano =
  'GUANO|Version: 1.0\nTimestamp: 2022-06-01 04:00:00+02:00\nLoc Position: 52.5 -1.25\nTemperature Ext: 9\nTE: 10\nModel: D500X';

test("an AudioMoth's comment gives the time with its zone, the device and the temperature", () => {
  expect(readRecorderNotes('20210502_083607.WAV', { comment }, 48_000).metadata).toEqual({
    timestamp: '2021-05-02T05:06:07-03:30',
    device: 'AudioMoth 0123456789ABCDEF',
    temperature_c: '-1.5',
  });
});

test('GUANO comes first, and its time expansion sets the true rate', () => {
  expect(readRecorderNotes('a.wav', { comment, guano }, 38_400)).toEqual({
    sampleRate: 384_000,
    metadata: {
      timestamp: '2022-06-01T04:00:00+02:00',
      device: 'D500X',
      latitude: '52.5',
      longitude: '-1.25',
      temperature_c: '9',
      time_expansion: '10',
    },
  });
});

test.each([
  ['SM4_20210502_040000.wav', '2021-05-02T04:00:00'],
  ['S4A01234_20190611$053000.wav', '2019-06-11T05:30:00'],
  ['20240903_202615T.WAV', '2024-09-03T20:26:15'],
  ['wood 2021-05-02T04-30-00Z.flac', '2021-05-02T04:30:00Z'],
  ['2017_07_17_site.wav', '2017-07-17'],
  ['20211345_040000.wav', undefined],
  ['02-05-2021.wav', undefined],
  ['G402_43362.23322048_9_19.wav', undefined],
])('the name %s gives %s', (name, timestamp) => {
  expect(readRecorderNotes(name, {}, 48_000).metadata.timestamp).toBe(timestamp);
});

test('mutated notes never give a number that is not one', () => {
  fc.assert(
    fc.property(mutations(Buffer.from(comment)), mutations(Buffer.from(guano)), (first, second) => {
      const { metadata, sampleRate } = readRecorderNotes(
        'a.wav',
        { comment: String(first), guano: String(second) },
        48_000,
      );
      const numbers = [sampleRate, metadata.latitude ?? 0, metadata.longitude ?? 0, metadata.temperature_c ?? 0];
      expect(numbers.map(Number).some(Number.isNaN)).toBe(false);
    }),
  );
});
