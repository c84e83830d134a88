import type { Call } from '../../collection/collection.js';
import { InputError } from '../../core/errors.js';
import { quantile } from '../../numerics/summary.js';
import type { Grid, GridOptions } from '../analysis.js';
import type { Transform } from './clip.js';

export type Band = Transform & Pick<Grid, 'firstBin' | 'bins'>;

/** The hop is the finest of these shares of a window that keeps the frames within the number beside it. */
const HOPS = [
  { share: 1 / 8, mostFrames: 160 },
  { share: 1 / 4, mostFrames: 400 },
  { share: 1 / 2, mostFrames: Infinity },
];
const MOST_CELLS = 1_000_000;

const kilohertz = (hz: number): string => `${Number((hz / 1000).toPrecision(4))} kHz`;

/** `ceilingHz` is the highest frequency that every recording holds. */
export function bandFor(transform: Transform, lowHz: number, highHz: number, ceilingHz: number): Band {
  const binHz = transform.sampleRate / transform.fftSize;
  const firstBin = Math.ceil(lowHz / binHz - 1e-9);
  const bins = Math.floor(Math.min(highHz, ceilingHz) / binHz + 1e-9) - firstBin + 1;
  if (bins >= 4) return { ...transform, firstBin, bins };
  throw new InputError(
    `The band from ${kilohertz(lowHz)} to ${kilohertz(highHz)} holds too little: the recordings share frequencies up to ` +
      `${kilohertz(ceilingHz)}, in steps of ${kilohertz(binHz)}. Widen the band, or lengthen the window.`,
  );
}

/** The part of a band inside a call's marked box, or all of it if the box is missing or lies elsewhere. */
export function withinBox(band: Band, { lowHz = 0, highHz = Infinity }: Pick<Call, 'lowHz' | 'highHz'>): Band {
  const binHz = band.sampleRate / band.fftSize;
  const firstBin = Math.max(band.firstBin, Math.floor(lowHz / binHz));
  const bins = Math.min(band.firstBin + band.bins, Math.ceil(highHz / binHz) + 1) - firstBin;
  return bins >= 2 ? { ...band, firstBin, bins } : band;
}

/** `reaches` holds how far each call extends from its centre, in seconds. One freak does not stretch the grid. */
export function gridFor(band: Band, reaches: readonly number[], options: GridOptions): Grid {
  const { sampleRate, windowSamples } = band;
  // Among few calls, that quantile would lie partly on the longest.
  const usual = quantile(reaches, Math.min(0.97, 1 - 1 / Math.max(reaches.length - 1, 1)));
  const reach = Math.min(quantile(reaches, 1), 1.25 * usual);
  const length = (options.lengthSeconds ?? 2 * reach + windowSamples / sampleRate) * sampleRate;
  const { share } = HOPS.find((hop) => length / (hop.share * windowSamples) <= hop.mostFrames) ?? HOPS[0];
  const hopSamples = Math.max(
    1,
    Math.round(options.hopSeconds ? options.hopSeconds * sampleRate : share * windowSamples),
  );
  if (hopSamples > windowSamples)
    throw new InputError(
      `A hop of ${options.hopSeconds} s would skip sound between windows of ${(windowSamples / sampleRate).toPrecision(3)} s. Shorten the hop.`,
    );
  const frames = 2 * Math.ceil(length / (2 * hopSamples) - 1e-9) + 1;
  if (frames * band.bins > MOST_CELLS)
    throw new InputError(
      `Each spectrogram would have ${band.bins} × ${frames} cells, and the limit is ${MOST_CELLS.toLocaleString('en')}. ` +
        'Lengthen the hop, narrow the band, or mark shorter calls.',
    );
  return { ...band, hopSamples, frames };
}

/** Each bin's frequency, and each frame's time from the first frame. */
export function gridAxes(grid: Grid): { frequencyHz: Float64Array; timeSeconds: Float64Array } {
  return {
    frequencyHz: new Float64Array(grid.bins).map((_, bin) => ((grid.firstBin + bin) * grid.sampleRate) / grid.fftSize),
    timeSeconds: new Float64Array(grid.frames).map((_, frame) => (frame * grid.hopSamples) / grid.sampleRate),
  };
}

/** The settings that give this grid again. */
export function gridSettings(grid: Grid): Required<GridOptions> {
  const { frequencyHz, timeSeconds } = gridAxes(grid);
  return {
    windowSeconds: grid.windowSamples / grid.sampleRate,
    hopSeconds: grid.hopSamples / grid.sampleRate,
    lowHz: frequencyHz[0],
    highHz: frequencyHz[grid.bins - 1],
    lengthSeconds: timeSeconds[grid.frames - 1],
  };
}

/** The longest call that a grid on this band can always hold. */
export function longestSeconds({ sampleRate, windowSamples, bins }: Band, { hopSeconds }: GridOptions): number {
  return 0.9 * (MOST_CELLS / bins) * (hopSeconds ?? windowSamples / 2 / sampleRate);
}
