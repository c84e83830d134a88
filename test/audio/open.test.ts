import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { indexPages, readPackets, writePages } from '../../src/audio/decode/ogg-pages.js';
import { openSource } from '../../src/audio/decode/source.js';
import { openAudio, withAudio } from '../../src/audio/open.js';
import { InputError } from '../../src/core/errors.js';
import { lacks, scratch, shared } from '../support/files.js';
import { addSweep, ffmpeg, hasFfmpeg, mutations, noise, wav, writeFiles } from '../support/recordings.js';

/** Two channels that share much of their sound, with sharp onsets so that encoders change their block sizes. */
function encode(name, options, seconds = 2, rate = 44_100) {
  const left = noise(seconds * rate, 0.01, 1);
  for (let start = 0.05; start < seconds - 0.2; start += 0.27) addSweep(left, rate, start, { to: 3500 });
  const right = noise(left.length, 0.002, 2).map((value, i) => value + 0.7 * left[i]);
  const folder = writeFiles(scratch(), { 'source.wav': wav([left, right], { rate }) });
  ffmpeg('-i', join(folder, 'source.wav'), ...options.split(' ').filter(Boolean), join(folder, name));
  return join(folder, name);
}

function largestGap(ours, theirs, channels, channel, start = 0) {
  return ours.reduce((most, value, i) => Math.max(most, Math.abs(value - theirs[(start + i) * channels + channel])), 0);
}

async function expectToMatchFfmpeg(path, tolerance) {
  const theirs = new Float32Array(new Uint8Array(ffmpeg('-v', 'quiet', '-i', path, '-f', 'f32le', '-')).buffer);
  return withAudio(path, async ({ info, read }) => {
    const { channels, frames } = info;
    expect(frames).toBe(theirs.length / channels);
    expect(largestGap(await read(0, frames, channels - 1), theirs, channels, channels - 1)).toBeLessThanOrEqual(
      tolerance,
    );
    for (const start of [0.83, 0.2, 0.51].map((share) => Math.floor(share * frames)))
      expect(largestGap(await read(start, 900, 0), theirs, channels, 0, start)).toBeLessThanOrEqual(tolerance);
    return info;
  });
}

function hideFfmpeg() {
  vi.stubEnv('PATH', scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
}

async function expectReadOrRefused(path, bytes) {
  writeFileSync(path, bytes);
  const outcome = await withAudio(path, (reader) => reader.read(reader.info.frames - 9000, 10_000, 0)).catch(
    (error) => error,
  );
  expect(
    outcome instanceof InputError ? outcome.message.startsWith(path) : outcome.every?.(Number.isFinite) || outcome,
  ).toBe(true);
}

describe.skipIf(!hasFfmpeg)('against ffmpeg', () => {
  test.each([
    ['u8.wav', '-c:a pcm_u8', 0],
    ['s24.wav', '-c:a pcm_s24le -ac 6', 0],
    ['s32.wav', '-c:a pcm_s32le -rf64 always', 1e-7],
    ['f64.wav', '-c:a pcm_f64le', 0],
    ['s24.aiff', '-c:a pcm_s24be', 0],
    ['little.aiff', '-c:a pcm_s16le', 0],
    ['float.aiff', '-c:a pcm_f32be', 0],
    ['mid-side.flac', '-ch_mode mid_side', 0],
    ['left-side.flac', '-ch_mode left_side -lpc_type fixed -frame_size 300', 0],
    ['right-side.flac', '-ch_mode right_side -sample_fmt s32 -compression_level 12 -af volume=0.9', 0],
    ['wasted-bits.flac', '-sample_fmt s32 -af pan=3.0|c0=c0|c1=c1|c2=c0', 0],
    ['variable.mp3', '-q:a 5', 1e-4],
    ['untagged.mp3', '-write_xing 0 -b:a 32k', 1e-4],
    ['mpeg2.mp3', '-ar 16000 -ac 1', 1e-4],
    ['vorbis.ogg', '-c:a libvorbis -page_duration 100000', 1e-6],
    ['opus.opus', '-c:a libopus -b:a 128k', 2e-3],
  ])('%s has the same length and samples, also after a seek', async (name, options, tolerance) => {
    const info = await expectToMatchFfmpeg(encode(name, options), tolerance);
    expect(info.warnings).toEqual([]);
    expect(info.format).not.toContain('ffmpeg');
  });

  test('an M4A goes through ffmpeg, and lines up across its windows', async () => {
    const info = await expectToMatchFfmpeg(encode('long.m4a', '-aac_pns 0 -ac 1', 26, 8_000), 1e-4);
    expect(info.format).toBe('AAC (through ffmpeg)');
  });

  test.each(['flac', 'mp3', 'ogg'])('a %s that was cut off is read as far as it goes', async (extension) => {
    const path = encode(`cut.${extension}`, '-page_duration 100000');
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.subarray(0, Math.floor(0.7 * bytes.length)));
    await withAudio(path, async ({ info }) => {
      expect(info.frames / 88_200).toBeGreaterThan(0.55);
      expect(info.frames / 88_200).toBeLessThan(0.72);
      expect(info.warnings[0]).toContain('cut off');
    });
  });

  test.each(['flac', 'ogg'])('damage in the middle of a %s does not move what follows', async (extension) => {
    const path = encode(`hole.${extension}`, '-page_duration 100000');
    const ending = () => withAudio(path, ({ read }) => read(80_000, 2000, 0));
    const sound = await ending();
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.fill(7, bytes.length >> 1, (bytes.length >> 1) + 200));
    expect(await ending()).toEqual(sound);
  });

  test
    .skipIf(lacks('formats/audio'))
    .each(['XC687234_green_hermit.mp3', 'ovenbird_vorbis.ogg', 'extensible_tuneR.wav', 'Phae.long1.flac'])(
    'the real file %s agrees',
    (name) => expectToMatchFfmpeg(shared('formats/audio', name), 1e-4),
  );

  test.each(['wav', 'aiff', 'flac', 'mp3', 'ogg', 'opus'])(
    'a mutated %s is read, or refused clearly',
    async (extension) => {
      const path = encode(`mutant.${extension}`, '', 0.5, 16_000);
      hideFfmpeg();
      const property = fc.asyncProperty(mutations(readFileSync(path)), (bytes) => expectReadOrRefused(path, bytes));
      await fc.assert(property, { numRuns: 120 });
    },
  );

  // Checksums stop the mutations above before they reach a codec's own headers and packets.
  test.each([
    ['ogg', 3],
    ['opus', 2],
  ])('an %s with a mutated packet and good checksums is read, or refused clearly', async (extension, headers) => {
    const path = encode(`packets.${extension}`, '', 0.5, 16_000);
    const source = openSource(path);
    const [{ packets }] = readPackets(source, indexPages(source));
    source.close();
    const granules = packets.map((_, index) => 300 * Math.max(0, index + 1 - headers));
    hideFfmpeg();
    const edits = fc
      .constantFrom(0, 0, headers - 1, 5)
      .chain((index) => fc.tuple(fc.constant(index), mutations(packets[index])));
    const property = fc.asyncProperty(edits, ([index, packet]) =>
      expectReadOrRefused(path, writePages(packets.with(index, packet), granules)),
    );
    await fc.assert(property, { numRuns: 60 });
  });
});

test('reading outside the recording gives zeros', async () => {
  const folder = writeFiles(scratch(), { 'a.wav': wav([[0.5, -0.5]]) });
  expect([...(await withAudio(join(folder, 'a.wav'), ({ read }) => read(-1, 4, 0)))]).toEqual([0, 0.5, -0.5, 0]);
});

test('a missing, empty or unknown file gets a message that says what to do', async () => {
  const folder = writeFiles(scratch(), { 'empty.wav': '', 'song.m4a': '\0\0\0 ftypM4A ' });
  await expect(openAudio(join(folder, 'gone.wav'))).rejects.toThrow('gone.wav: there is no such file');
  await expect(openAudio(join(folder, 'empty.wav'))).rejects.toThrow('the file is empty');
  hideFfmpeg();
  await expect(openAudio(join(folder, 'song.m4a'))).rejects.toThrow(/Install ffmpeg|neither Pipit nor ffmpeg/);
});
