import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRecorderNotes } from '../../../src/audio/metadata/recorder.js';
import { inspectAudio } from '../../../src/audio/inspect.js';
import { scratch } from '../../support/files.js';
import { chunk, mutations, noise, wav, writeFiles } from '../../support/recordings.js';

const comment =
  'Recorded at 05:06:07 02/05/2021 (UTC-3:30) by AudioMoth 0123456789ABCDEF at medium gain while battery was 4.2V and temperature was -1.5C.';
const guano =
  'GUANO|Version: 1.0\nTimestamp: 2022-06-01 04:00:00+02:00\nLoc Position: 52.5 -1.25\nTemperature Ext: 9\nTE: 10\nModel: D500X';

test("an AudioMoth's comment gives the time with its zone, the device and the temperature", () => {
  expect(readRecorderNotes('20210502_083607.WAV', { comment }, 48_000).metadata).toEqual({
    timestamp: '2021-05-02T05:06:07-03:30',
    device: 'AudioMoth 0123456789ABCDEF',
    recorder_temperature_c: '-1.5',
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
      recorder_temperature_c: '-1.5',
      time_expansion: '10',
    },
  });
});

test.each([
  ['SM4_20210502_040000.wav', '2021-05-02T04:00:00'],
  ['S4A01234_20190611$053000.wav', '2019-06-11T05:30:00'],
  ['20240903_202615T.WAV', '2024-09-03T20:26:15'],
  ['wood 2021-05-02T04-30-00Z.flac', '2021-05-02T04:30:00Z'],
  ['SWIFT_20210502_043000(-0500).wav', '2021-05-02T04:30:00-05:00'],
  ['20210502T043000.123456+1000_REC.flac', '2021-05-02T04:30:00+10:00'],
  ['2021-05-02T04:30:00+05:30.wav', '2021-05-02T04:30:00+05:30'],
  ['20210502_043000_UTC+2.wav', '2021-05-02T04:30:00+02:00'],
  ['20210502_043000_UTC.wav', '2021-05-02T04:30:00Z'],
  ['20210502_043000123.wav', '2021-05-02T04:30:00'],
  ['20210502_043000_000.wav', '2021-05-02T04:30:00'],
  ['20210502_043000_Zone3.wav', '2021-05-02T04:30:00'],
  ['20210502_043000-02.wav', '2021-05-02T04:30:00'],
  ['20210502_0400-0500.wav', '2021-05-02T04:00:00'],
  ['2021-05-02_04h30m15s.wav', '2021-05-02T04:30:15'],
  ['2021_05_02__04_30_15.wav', '2021-05-02T04:30:15'],
  ['Memo 2021-05-02 at 4.30.15 PM.m4a', '2021-05-02T16:30:15'],
  ['Wren-90-2021-05-02-birdnet-04:30:15.mp3', '2021-05-02T04:30:15'],
  ['608E2AC0.WAV', '2021-05-02T04:29:52'],
  ['DEADBEEF.WAV', undefined],
  ['2017_07_17_site.wav', '2017-07-17'],
  ['20211345_040000.wav', undefined],
  ['02-05-2021.wav', undefined],
  ['G402_43362.23322048_9_19.wav', undefined],
])('the name %s gives %s', (name, timestamp) => {
  expect(readRecorderNotes(name, {}, 48_000).metadata.timestamp).toBe(timestamp);
});

test.each([
  ['a.wav', { comment: comment.replace(' (UTC-3:30)', '') }, '2021-05-02T05:06:07'],
  ['a.wav', { comment: comment.replace('-3:30', '+10') }, '2021-05-02T05:06:07+10:00'],
  ['a.wav', { comment: 'Dawn chorus, 2021-05-02 05:06:07 +0100' }, '2021-05-02T05:06:07+01:00'],
  ['a.wav', { guano: 'Timestamp: 2021-05-02 05:06:07-4:00' }, '2021-05-02T05:06:07-04:00'],
  ['20210502_050607.wav', { guano: 'Timestamp: unset' }, '2021-05-02T05:06:07'],
  ['20210502_050607.wav', { originated: '2021-05-02 ' }, '2021-05-02T05:06:07'],
  ['20210502T050607+0200.wav', { originated: '2021-05-02 05:06:07' }, '2021-05-02T05:06:07+02:00'],
])('%s with %j keeps its time of day and any zone', (name, tags, timestamp) => {
  expect(readRecorderNotes(name, tags, 48_000).metadata.timestamp).toBe(timestamp);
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

test('the temperature inside the housing is not given as the air’s', () => {
  const { metadata } = readRecorderNotes('a.wav', { comment, guano: 'Temperature Int: 31.5' }, 48_000);
  expect([metadata.temperature_c, metadata.recorder_temperature_c]).toEqual([undefined, '31.5']);
});

test('a slowed file that was restored to real time is not time-expanded', () => {
  const notes = readRecorderNotes('a.wav', { guano: 'TE: 10\nSamplerate: 384000' }, 384_000);
  expect(notes).toEqual({ sampleRate: 384_000, metadata: {} });
});

const wamdOf = (fields) =>
  Buffer.concat(
    Object.entries({ 0: '\x01\0', ...fields }).flatMap(([tag, value]) => {
      const head = Buffer.alloc(6);
      head.writeUInt16LE(Number(tag));
      head.writeUInt32LE(value.length, 2);
      return [head, Buffer.from(value, 'latin1')];
    }),
  );
const SONG_METER = {
  1: 'SM4',
  2: 'S4A01234\0',
  5: '2021-05-02 04:00:00+10:00',
  20: 'WGS84,27.38,S,152.88,E',
  21: '24.75C',
};

test("a Song Meter's chunk gives its time, place and serial", async () => {
  const bytes = wav([noise(800, 0.1)], { after: [chunk('wamd', wamdOf(SONG_METER))] });
  expect((await inspectAudio(join(writeFiles(scratch(), { 'a.wav': bytes }), 'a.wav'))).metadata).toEqual({
    timestamp: '2021-05-02T04:00:00+10:00',
    device: 'SM4 S4A01234',
    latitude: '-27.38',
    longitude: '152.88',
    recorder_temperature_c: '24.75',
  });
});

test.each([
  [
    { 6: 'WGS84,45.1,N,73.5,W,120', 20: 'WGS84,1,N,2,E' },
    { latitude: '45.1', longitude: '-73.5', elevation_m: '120' },
  ],
  [{ 6: 'WGS84,-45.1,-73.5' }, { latitude: '-45.1', longitude: '-73.5' }],
  [{ 20: ',45.1,N,73.5,W' }, { latitude: '45.1', longitude: '-73.5' }],
  [{ 20: 'WGS84,0.00000,N,0.00000,W' }, {}],
  [
    { 22: '50F', 23: '80.2%RH' },
    { temperature_c: '10', humidity_percent: '80.2' },
  ],
  [{ 15: '\x08\0' }, { time_expansion: '8' }],
])('the wamd fields %j', (fields, metadata) => {
  const sampleRate = 32_000 * (metadata.time_expansion ?? 1);
  expect(readRecorderNotes('a.wav', { wamd: wamdOf(fields) }, 32_000)).toEqual({ metadata, sampleRate });
});

test('a damaged wamd chunk gives no number that is not one', () => {
  fc.assert(
    fc.property(mutations(wamdOf(SONG_METER)), (wamd) => {
      const {
        latitude = 0,
        longitude = 0,
        recorder_temperature_c: heat = 0,
      } = readRecorderNotes('a.wav', { wamd }, 48_000).metadata;
      expect([latitude, longitude, heat].map(Number).every(Number.isFinite)).toBe(true);
    }),
  );
});
