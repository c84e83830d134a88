import { squared } from '../audio/cells.js';
import { withAudio } from '../audio/open.js';
import { magnitudes, nextPowerOfTwo, type BinSpan, type Framing } from '../audio/stft.js';
import { spareFloats } from '../numerics/floats.js';
import { clamp } from '../numerics/summary.js';
import { withScratch } from '../numerics/workspace.js';
import type { Band, Stretch } from './types.js';

/** Power in a band, frame by frame. Cell (frame, bin) is at `frame · bins + bin`. */
export interface Spectra {
  readonly power: Float32Array;
  readonly frames: number;
  readonly bins: number;
  /** The centre of the first frame, and of the first bin. */
  readonly firstSeconds: number;
  readonly firstHz: number;
  readonly hopSeconds: number;
  readonly binHz: number;
}

export interface Resolution {
  readonly windowSeconds: number;
  readonly hopSeconds: number;
}

const SAMPLES_PER_READ = 1 << 18;

/** Short enough to part notes 8 ms apart. */
export const USUAL_WINDOW_SECONDS = 0.0053;

/** Ultrasound gets a shorter window and a low band a longer one, so that a band has from 16 to 64 bins beneath it. */
export function windowFor({ highHz }: Band): number {
  return clamp(USUAL_WINDOW_SECONDS, 16 / highHz, 64 / highHz);
}

/** The first frame starts at the first sample. */
function fillPower(samples: Float32Array, framing: Framing, band: BinSpan, power: Float32Array): void {
  withScratch(() => {
    const span = { ...band, firstCentre: framing.windowSamples / 2, frames: power.length / band.bins };
    squared(magnitudes(samples, framing, span, spareFloats(power.length)), power);
  });
}

/** Frames lie on one grid from the start of the recording, wherever the stretch begins. */
export async function readSpectra(
  { recording, startSeconds, endSeconds }: Stretch,
  band: Band,
  resolution: Resolution,
): Promise<Spectra> {
  const { sampleRate, frames: length } = recording.info;
  const windowSamples = 2 * Math.max(4, Math.round((resolution.windowSeconds * sampleRate) / 2));
  const hopSamples = Math.max(1, Math.round(resolution.hopSeconds * sampleRate));
  const framing = { windowSamples, hopSamples, fftSize: nextPowerOfTwo(windowSamples) };
  const binHz = sampleRate / framing.fftSize;
  const firstBin = clamp(Math.round(band.lowHz / binHz), 1, framing.fftSize / 2);
  // `| 0` keeps the count a small integer for the engine, and with it every index made from it.
  const bins = (clamp(Math.round(band.highHz / binHz), firstBin, framing.fftSize / 2) - firstBin + 1) | 0;
  // A window that hung over an end of the recording would see a click there.
  const half = windowSamples / 2;
  const firstFrame = Math.ceil(Math.max(half, startSeconds * sampleRate) / hopSamples);
  const frames = Math.max(
    0,
    Math.floor(Math.min(length - half, endSeconds * sampleRate) / hopSamples) - firstFrame + 1,
  );

  const power = new Float32Array(frames * bins);
  const framesPerRead = Math.ceil(SAMPLES_PER_READ / hopSamples);
  // Fresh memory for each read would take a fifth of the time.
  const room = new Float32Array(Math.min(framesPerRead, frames) * hopSamples + windowSamples);
  await withAudio(recording.path, async (reader) => {
    for (let done = 0; done < frames; done += framesPerRead) {
      const count = Math.min(framesPerRead, frames - done);
      const samples = await reader.read(
        (firstFrame + done) * hopSamples - half,
        (count - 1) * hopSamples + windowSamples,
        recording.channel,
        room,
      );
      fillPower(samples, framing, { firstBin, bins }, power.subarray(done * bins, (done + count) * bins));
    }
  });
  const hopSeconds = hopSamples / sampleRate;
  return { power, frames, bins, firstSeconds: firstFrame * hopSeconds, firstHz: firstBin * binHz, hopSeconds, binHz };
}

export function frameMeans({ power, frames, bins }: Pick<Spectra, 'power' | 'frames' | 'bins'>): Float32Array {
  const means = new Float32Array(frames);
  for (let frame = 0, at = 0; frame < frames; frame++) {
    let total = 0;
    for (let bin = 0; bin < bins; bin++) total += power[at++];
    means[frame] = total / bins;
  }
  return means;
}
