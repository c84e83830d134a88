// Any other format, through an ffmpeg on the PATH. It is decoded a window at a time.
import { execFile } from 'node:child_process';
import { extname, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import { runsOf } from '../spans.js';
import type { Span } from '../types.js';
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

type Facts = Pick<Decoder, 'format' | 'sampleRate' | 'channels' | 'frames' | 'isLossy'> & {
  readonly container: string;
  readonly earlyDamage: Span[];
};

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
const LOSSLESS = /^(PCM|FLAC|ALAC|WAVPACK|APE|TTA|SHORTEN|WMALOSSLESS)/;
/** ffmpeg leaves out what it cannot decode, and later sound would come early. This puts silence in its place. */
const FILL_GAPS = 'aresample=async=1:min_hard_comp=0.005';
const SHORTEST_GAP_SECONDS = 0.004;

/**
 * An app started from the macOS Dock does not get the shell's PATH. Elsewhere the environment is left alone: on Windows
 * a worker's copy heeds case, so a `PATH` set here would hide its `Path`.
 */
function environment(): NodeJS.ProcessEnv | undefined {
  if (process.platform !== 'darwin') return undefined;
  return { ...process.env, PATH: `${process.env.PATH ?? '/usr/bin'}:/opt/homebrew/bin:/usr/local/bin` };
}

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

function runFfmpeg(path: string, index: number, container: string, fillsGaps: boolean): Promise<Window> {
  const seeks = index > 0 && EXACT_SEEKING.includes(container);
  const lead = seeks ? LEAD_SECONDS : 0;
  const seek = seeks ? ['-ss', String(index * WINDOW_SECONDS - lead)] : [];
  const trim = seeks ? [] : [`asetpts=N/SR/TB,atrim=start=${index * WINDOW_SECONDS},asetpts=N/SR/TB`];
  const filters = [...(fillsGaps ? [FILL_GAPS] : []), ...trim];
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
    ...(filters.length > 0 ? ['-af', filters.join()] : []),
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
  const quiet = ['-nostdin', '-hide_banner', '-nostats', '-loglevel', 'level+info'];
  const options = {
    encoding: 'buffer',
    maxBuffer: MOST_WINDOW_BYTES,
    timeout: TIMEOUT_MILLISECONDS,
    windowsHide: true,
    env: environment(),
  } as const;
  return new Promise((done, fail) => {
    execFile('ffmpeg', [...quiet, ...input, ...output], options, (error, wav, stderr) => {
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

const hasErrors = ({ log }: Window): boolean => /^(\[[^\]]*\] )*\[error\]/m.test(log);

async function decodeWindow(path: string, index: number, container = ''): Promise<Window> {
  const plain = await runFfmpeg(path, index, container, false);
  return hasErrors(plain) ? runFfmpeg(path, index, container, true) : plain;
}

/** The silences that took the place of damage, counted from the start of the window. */
function filledGaps(window: Window): Span[] {
  const { samples, sampleRate, channels } = window;
  const shortest = SHORTEST_GAP_SECONDS * sampleRate * channels;
  const silences = hasErrors(window) ? runsOf(samples, (sample) => sample === 0, shortest) : [];
  return silences.map(({ start, end }) => ({ start: Math.floor(start / channels), end: Math.ceil(end / channels) }));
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
  const container = /\] Input #0, (\w+)/.exec(log)?.[1] ?? '';
  return {
    format: `${codec} (through ffmpeg)`,
    sampleRate,
    channels,
    container,
    isLossy: !LOSSLESS.test(codec),
    earlyDamage: filledGaps(first),
    frames: await countFrames(path, first, container),
  };
}

/** What each thread remembers of a file, so that neighbouring reads do not each start ffmpeg. */
const measured = oncePerFile((): { facts?: Facts } => ({}));
let latest: { key: string; window: Window } | undefined;

export async function openWithFfmpeg(source: Source): Promise<Decoder> {
  const facts = (measured(source).facts ??= await measure(source.path));
  const full = facts.sampleRate * WINDOW_SECONDS;
  const windowAt = async (index: number): Promise<Window> => {
    const key = `${source.version}|${index}`;
    const window = latest?.key === key ? latest.window : await decodeWindow(source.path, index, facts.container);
    latest = { key, window };
    return window;
  };
  const damageIn = async ({ start, end }: Span): Promise<Span[]> => {
    const damage: Span[] = [];
    for (let index = Math.floor(start / full); index * full < end; index++)
      for (const gap of filledGaps(await windowAt(index)))
        damage.push({ start: index * full + gap.start, end: index * full + gap.end });
    return damage;
  };
  const read: Decoder['read'] = async (startFrame, channel, output) => {
    for (let index = Math.floor(startFrame / full); index * full < startFrame + output.length; index++) {
      const { samples, channels } = await windowAt(index);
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
  return { ...facts, warnings: [], read, damageIn, surveyDamage: () => facts.earlyDamage };
}
