// Any other format, through an ffmpeg on the PATH. It is decoded a window at a time.
import { execFile } from 'node:child_process';
import { extname, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import { checkLayout, copyOverlap, type Decoder } from './decoder.js';
import { oncePerFile, type Source } from './source.js';

interface Window {
  readonly sampleRate: number;
  readonly channels: number;
  /** Interleaved. */
  readonly samples: Float32Array;
  /** What ffmpeg said of the file. */
  readonly log: string;
}

type Facts = Pick<Decoder, 'format' | 'sampleRate' | 'channels' | 'frames'> & { readonly container: string };

const WINDOW_SECONDS = 20;
/** A decoder needs some sound to settle on after a seek. */
const LEAD_SECONDS = 1;
const MOST_WINDOW_BYTES = 1 << 28;
const MOST_WINDOWS = 2 ** 15;
const TIMEOUT_MILLISECONDS = 120_000;
/** Playlists, which could lead ffmpeg to other files, are not among these. */
const CONTAINERS =
  'mov,aac,ac3,eac3,aiff,amr,ape,asf,au,avi,caf,dsf,flac,ircam,matroska,mp3,mpc,mpc8,mpeg,mpegts,nistsphere,ogg,shn,tta,voc,w64,wav,wv';
/** In other containers a seek lands only near its time, so they are decoded from the start and counted. */
const EXACT_SEEKING = ['mov', 'aac', 'wav', 'w64', 'caf', 'aiff', 'au', 'flac', 'wv'];
/** An app started from the macOS Dock does not get the shell's PATH. */
const HOMEBREW = process.platform === 'darwin' ? ':/opt/homebrew/bin:/usr/local/bin' : '';

function explain(path: string, error: { code?: unknown }, log: string): InputError {
  if (error.code === 'ENOENT') {
    return new InputError(
      `${path}: Pipit needs ffmpeg to read this ${extname(path) || 'kind of'} file, if it is a recording at all. Install ffmpeg ` +
        '(Windows: winget install ffmpeg; macOS: brew install ffmpeg; Linux: apt install ffmpeg), or convert the file to WAV or FLAC.',
    );
  }
  const cause = /matches no streams/.test(log) ? 'it has no sound track' : 'it is damaged, or not a recording';
  return new InputError(`${path}: neither Pipit nor ffmpeg can read this file: ${cause}.`);
}

function decodeWindow(path: string, index: number, container = ''): Promise<Window> {
  const seeks = index > 0 && EXACT_SEEKING.includes(container);
  const lead = seeks ? LEAD_SECONDS : 0;
  const seek = seeks ? ['-ss', String(index * WINDOW_SECONDS - lead)] : [];
  const trim = seeks ? [] : ['-af', `asetpts=N/SR/TB,atrim=start=${index * WINDOW_SECONDS},asetpts=N/SR/TB`];
  const input = [
    '-protocol_whitelist',
    'file',
    '-format_whitelist',
    CONTAINERS,
    ...seek,
    '-i',
    `file:${resolve(path)}`,
  ];
  const output = [
    '-map',
    '0:a:0',
    ...trim,
    '-t',
    String(lead + WINDOW_SECONDS + 1),
    '-map_metadata',
    '-1',
    '-c:a',
    'pcm_f32le',
    '-f',
    'wav',
    '-',
  ];
  const env = { ...process.env, PATH: (process.env.PATH ?? '') + HOMEBREW };
  const options = {
    encoding: 'buffer',
    maxBuffer: MOST_WINDOW_BYTES,
    timeout: TIMEOUT_MILLISECONDS,
    windowsHide: true,
    env,
  } as const;
  return new Promise((done, fail) => {
    execFile('ffmpeg', ['-nostdin', '-hide_banner', '-nostats', ...input, ...output], options, (error, wav, stderr) => {
      const data = wav.indexOf('data', 36);
      if (error || data < 0) return fail(explain(path, error ?? {}, String(stderr)));
      const [channels, sampleRate] = [wav.readUInt16LE(22), wav.readUInt32LE(24)];
      const bytes = wav
        .subarray(data + 8 + 4 * channels * sampleRate * lead)
        .subarray(0, 4 * channels * sampleRate * WINDOW_SECONDS);
      const samples = new Float32Array(
        new Uint8Array(bytes).buffer,
        0,
        channels * Math.floor(bytes.length / 4 / channels),
      );
      done({ sampleRate, channels, samples, log: String(stderr) });
    });
  });
}

/** The length that a container states is often rounded or guessed, so it only says where to start looking for the end. */
async function countFrames(
  path: string,
  { sampleRate, channels, samples, log }: Window,
  container: string,
): Promise<number> {
  const full = sampleRate * WINDOW_SECONDS;
  if (samples.length < full * channels) return samples.length / channels;
  const stated = (/Duration: (\d+):(\d+):(\d+)/.exec(log) ?? [])
    .slice(1)
    .reduce((seconds, part) => 60 * seconds + Number(part), 0);
  let [lastFull, firstEmpty, guess] = [0, MOST_WINDOWS, Math.max(1, Math.floor(stated / WINDOW_SECONDS))];
  for (let step = 1; firstEmpty - lastFull > 1; step *= 2) {
    const index = guess > lastFull && guess < firstEmpty ? guess : (lastFull + firstEmpty) >> 1;
    const frames =
      ((await decodeWindow(path, index, container).catch(() => undefined))?.samples.length ?? 0) / channels;
    if (frames > 0 && frames < full) return index * full + frames;
    if (frames === full) lastFull = index;
    else firstEmpty = index;
    guess = frames === full ? index + step : index - step;
  }
  return firstEmpty * full;
}

async function measure(path: string): Promise<Facts> {
  const first = await decodeWindow(path, 0);
  const { sampleRate, channels, log } = first;
  checkLayout(path, sampleRate, channels);
  const codec = /Audio: (\w+)/.exec(log)?.[1].toUpperCase() ?? 'Audio';
  const container = /^Input #0, (\w+)/m.exec(log)?.[1] ?? '';
  return {
    format: `${codec} (through ffmpeg)`,
    sampleRate,
    channels,
    container,
    frames: await countFrames(path, first, container),
  };
}

/** What each thread remembers of a file, so that neighbouring reads do not each start ffmpeg. */
const measured = oncePerFile((): { facts?: Facts } => ({}));
let latest: { key: string; window: Window } | undefined;

export async function openWithFfmpeg(source: Source): Promise<Decoder> {
  const facts = (measured(source).facts ??= await measure(source.path));
  const full = facts.sampleRate * WINDOW_SECONDS;
  const read: Decoder['read'] = async (startFrame, channel, output) => {
    for (let index = Math.floor(startFrame / full); index * full < startFrame + output.length; index++) {
      const key = `${source.version}|${index}`;
      const window = latest?.key === key ? latest.window : await decodeWindow(source.path, index, facts.container);
      latest = { key, window };
      const { samples, channels } = window;
      const from = Math.max(0, startFrame - index * full);
      const count = Math.max(0, Math.min(samples.length / channels - from, output.length));
      const one = new Float32Array(count).map((_, frame) => samples[(from + frame) * channels + channel]);
      copyOverlap(
        one.map((value) => (Number.isFinite(value) ? value : 0)),
        index * full + from,
        output,
        startFrame,
      );
    }
  };
  return { ...facts, warnings: [], read };
}
