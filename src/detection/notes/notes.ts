import { sum } from '../../numerics/summary.js';
import { peakOf, shadow, smooth, toDecibels } from '../curves.js';
import { spanOf, toBox, type Levels, type Run } from '../levels.js';
import { joinAcrossGaps, loudestAround } from '../runs.js';
import type { Box, DetectionSettings, Span, Stretch } from '../types.js';
import { findCuts } from './cuts.js';
import { noteCurves } from './echo.js';
import { asHeldNotes } from './held.js';

export interface Note extends Box {
  /** At its loudest, on a scale that is only compared within one stretch. */
  readonly loudnessDb: number;
  /** Its power at its strongest, on such a scale too. */
  readonly powerDb: number;
  /** The background's level around it. */
  readonly floorDb: number;
  /** The centre of its energy. */
  readonly pitchHz: number;
  readonly isWind: boolean;
  /** With its echo, and whatever else sounds on from it. */
  readonly audible: Span;
  /** How far it is below the loudest sound near it. */
  readonly belowDb: number;
}

export type NoteSettings = Pick<
  DetectionSettings,
  'thresholdDb' | 'rangeDb' | 'gapSeconds' | 'shortestSeconds' | 'longestSeconds'
>;

/** The share of the fresh curve in the one that is cut. The rest is the direct sound. */
const FRESH_SHARE = 0.45;
/** A note ends `belowPeakDb` under a peak that is forgotten at `dbPerFrame`, or at a share of the threshold. */
const EDGE = { belowPeakDb: 21, dbPerFrame: 0.53, shareOfThreshold: 0.4, bridgedFrames: 4 };
/** Only what a cell holds above this multiple of the noise adds to a note's loudness. */
const HEARD = { aboveFloor: 3 };
/** A note's power is a mean over this many frames each way, so that a click has little. */
const POWER_FRAMES = 4;
/**
 * A gust lasts a while, and spills in from below the band: it is strongest in the `lowest` bins, still has a `share`
 * of that further up, and no `bump` beyond.
 */
const WIND = { lowest: 2, further: 5, share: 0.03, bump: 1.5, fewestFrames: 60 };
const AUDIBLE = { belowPeakDb: 20, shareOfThreshold: 0.6, smoothingFrames: 3, mostFrames: 40 };

const blurred = (curve: Float32Array): Float32Array => smooth(smooth(smooth(curve, 1), 1), 1);

/** The runs that stay above their edge, but for brief lapses. None takes the frame of a cut, or the one before it. */
function runsBetween(cuts: readonly number[], direct: Float32Array, thresholdDb: number): Run[] {
  const peaks = shadow(direct, EDGE.dbPerFrame);
  const isLoud = (frame: number): boolean =>
    direct[frame] >= Math.max(EDGE.shareOfThreshold * thresholdDb, peaks[frame] - EDGE.belowPeakDb);
  const runs: Run[] = [];
  for (let part = 0; part <= cuts.length; part++) {
    const to = part < cuts.length ? cuts[part] - 1 : direct.length;
    for (let start = part > 0 ? cuts[part - 1] + 1 : 0; start < to; start++) {
      if (!isLoud(start)) continue;
      let last = start;
      for (let frame = start; frame < to && frame - last <= EDGE.bridgedFrames; frame++)
        if (isLoud(frame)) last = frame;
      runs.push({ start, end: last + 1 });
      start = last;
    }
  }
  return runs;
}

/** Splits at the quietest frame of the middle half, until no part is longer than `most`. */
function shortened({ start, end }: Run, direct: Float32Array, most: number): Run[] {
  if (end - start <= Math.max(most, 3)) return [{ start, end }];
  const quarter = Math.ceil((end - start) / 4);
  let cut = start + quarter;
  for (let frame = cut; frame < end - quarter; frame++) if (direct[frame] < direct[cut]) cut = frame;
  return [...shortened({ start, end: cut }, direct, most), ...shortened({ start: cut + 1, end }, direct, most)];
}

/**
 * Loudness adds up the fourth roots of the bins, much as an ear does. Distance strips a sound of its overtones and
 * hiss, so the near bird's softest notes still come out louder than a far bird's whistle of the same power.
 */
function measure(
  { spectra, floorAt }: Levels,
  { start, end }: Run,
): Pick<Note, 'loudnessDb' | 'powerDb' | 'floorDb' | 'pitchHz' | 'isWind'> {
  const { power, bins, firstHz, binHz } = spectra;
  const floor = floorAt((start + end) >> 1);
  const [loudness, strength] = [new Float32Array(end - start), new Float32Array(end - start)];
  const spectrum = new Float64Array(bins);
  for (let frame = 0, at = start * bins; frame < loudness.length; frame++) {
    for (let bin = 0; bin < bins; bin++, at++) {
      if (power[at] <= HEARD.aboveFloor) continue;
      const sound = (power[at] - HEARD.aboveFloor) * floor[bin];
      loudness[frame] += Math.sqrt(Math.sqrt(sound));
      strength[frame] += sound;
      spectrum[bin] += sound;
    }
  }
  const decibels = smooth(
    loudness.map((value) => 40 * Math.log10(value + 1e-12)),
    1,
  );
  const centre = spectrum.reduce((moment, sound, bin) => moment + sound * bin, 0) / (sum(spectrum) + 1e-30);
  const strongest = Math.max(...spectrum);
  const further = spectrum[WIND.further];
  const isWind =
    end - start >= WIND.fewestFrames &&
    spectrum.indexOf(strongest) < WIND.lowest &&
    further > WIND.share * strongest &&
    Math.max(...spectrum.subarray(WIND.further)) < WIND.bump * further;
  const powerDb = 10 * Math.log10(peakOf(smooth(strength, POWER_FRAMES), 0, strength.length) + 1e-30);
  return {
    loudnessDb: peakOf(decibels, 0, decibels.length),
    powerDb,
    floorDb: 10 * Math.log10(floor.sort()[bins >> 1]),
    pitchHz: firstHz + centre * binHz,
    isWind,
  };
}

/** Every note in a stretch, whichever bird sang it, in order of time. */
export function findNotes(levels: Levels, stretch: Stretch, settings: NoteSettings): Note[] {
  const { spectra } = levels;
  const [gap, shortest, longest] = [settings.gapSeconds, settings.shortestSeconds, settings.longestSeconds].map(
    (seconds) => seconds / spectra.hopSeconds,
  );
  const curves = noteCurves(levels);
  const direct = blurred(curves.direct);
  const fresh = blurred(curves.fresh);
  const parting = fresh.map((value, frame) => FRESH_SHARE * value + (1 - FRESH_SHARE) * direct[frame]);
  const decibels = toDecibels(levels.level);
  const loudestNearby = loudestAround(decibels, spectra.hopSeconds);
  const belowDb = ({ start, end }: Run): number => loudestNearby[start] - peakOf(decibels, start, end);
  const standsOut = (run: Run): boolean =>
    peakOf(decibels, run.start, run.end) >= settings.thresholdDb && belowDb(run) <= settings.rangeDb;
  const level = smooth(decibels, AUDIBLE.smoothingFrames);
  const audible = ({ start, end }: Run): Span => {
    const least = Math.max(
      AUDIBLE.shareOfThreshold * settings.thresholdDb,
      peakOf(level, start, end) - AUDIBLE.belowPeakDb,
    );
    let [from, to] = [start, end];
    while (start - from < AUDIBLE.mostFrames && level[from - 1] > least) from--;
    while (to - end < AUDIBLE.mostFrames && level[to] > least) to++;
    return spanOf(spectra, { start: from, end: to });
  };
  const runs = runsBetween(findCuts(parting, spectra), direct, settings.thresholdDb);
  return joinAcrossGaps(asHeldNotes(runs, levels), gap)
    .flatMap((run) => shortened(run, direct, longest))
    .filter((run) => run.end - run.start >= shortest && standsOut(run))
    .map((run) => ({
      ...toBox(levels, run, stretch),
      ...measure(levels, run),
      belowDb: belowDb(run),
      audible: audible(run),
    }));
}
