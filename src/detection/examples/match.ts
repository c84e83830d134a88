// Slides a template over a piece of a recording, and describes each place where it fits.
import { secondsOf } from '../../collection/recordings.js';
import { defineTask } from '../../core/tasks.js';
import { peakOf, smooth, standardise } from '../curves.js';
import { roundSeconds } from '../levels.js';
import { hullOf } from '../notes/songs.js';
import { byStart, lengthOf, middleOf, overlapSeconds, timeScale, widen } from '../pieces.js';
import { searchPiece } from '../search.js';
import type { Band, Box, DetectionSettings, Stretch } from '../types.js';
import { correlate } from './correlate.js';
import {
  AS_IT_IS,
  cutPatch,
  frameSeconds,
  readFeatures,
  type FeatureGrid,
  type Features,
  type Pose,
} from './features.js';

export interface Shape {
  /** Standardised, with the call in the middle. */
  readonly pattern: Float32Array;
  readonly seconds: number;
  /** From the middle of the pattern to the middle of the box that was drawn. */
  readonly offsetSeconds: number;
}

export interface Template {
  readonly label: string;
  readonly grid: FeatureGrid;
  readonly band: Band;
  /** The mean of the examples, and some of them singly. */
  readonly usual: Shape;
  readonly shapes: readonly Shape[];
  /** For the noise in the examples. A match in more noise than that is forgiven the difference. */
  readonly correction: number;
  /** Set where detection cuts the examples out as they were marked. */
  readonly cutting?: DetectionSettings;
}

export interface Traits {
  /** A small standardised picture, brought back to the template's tempo and pitch. */
  readonly look: Float32Array;
  /** Its level against the loudest sound just before it. An echo's is far below 0. */
  readonly standingDb: number;
  /** Above the noise. */
  readonly levelDb: number;
}

export interface Match extends Box, Traits {
  /** How well it fits the template, from `likenessOf`. */
  readonly likeness: number;
  /** Its best correlation with an example or their mean, corrected for noise. */
  readonly similarity: number;
  /** Whether detection cuts out just this sound. Left out where that does not hold for the examples. */
  readonly isCut?: boolean;
}

const POSES: readonly Pose[] = [1, 0.84, 1.19].flatMap((tempo) => [1, 0.94, 1.06].map((pitch) => ({ tempo, pitch })));
/** A change of tempo, or of pitch, must raise the correlation by this much. */
const POSE_COST = 0.03;
const USUAL_SHARE = 0.7;
/**
 * In lengths of the call: how near another match may lie, and how far a fit may be from that of the mean, or from a
 * cut's middle.
 */
const REACH = { rival: 0.7, example: 0.1, cut: 0.3 };
/** A cut is looked at if its length is within this factor of the usual. */
const CUT_LENGTHS = 2.5;
const BEFORE = { lengths: 3, seconds: 0.15 };

/**
 * Mixes the correlation with the examples' mean and that with the nearest of them. Fisher's z spreads out the close
 * fits.
 */
export const likenessOf = (usual: number, nearest: number): number =>
  Math.atanh(Math.min(0.98, USUAL_SHARE * usual + (1 - USUAL_SHARE) * nearest));

export function describe(
  { values, levelDb }: Features,
  { grid, usual }: Template,
  frame: number,
  { tempo, pitch }: Pose = AS_IT_IS,
): Traits {
  const frames = usual.pattern.length / grid.bins;
  const patch = cutPatch(values, grid, frame, frames, { tempo: 1 / tempo, pitch: 1 / pitch });
  // Pairs of frames are added, which halves the memory that a long search holds.
  const look = new Float32Array((frames >> 1) * grid.bins).map((_, cell) => {
    const at = cell + Math.floor(cell / grid.bins) * grid.bins;
    return patch[at] + patch[at + grid.bins];
  });
  const length = usual.seconds / frameSeconds(grid);
  const [own, before] = [
    Math.ceil(length / 4),
    Math.round(BEFORE.lengths * length + (BEFORE.seconds * timeScale(grid)) / frameSeconds(grid)),
  ];
  const level = smooth(levelDb.subarray(Math.max(0, frame - own), frame + own + 1), 1);
  const peakDb = Math.max(0, peakOf(level, 0, level.length));
  const standingDb = peakDb - Math.max(peakDb, peakOf(levelDb, frame - before, frame + 2 * own));
  return { look: standardise(look), standingDb, levelDb: peakDb };
}

function posed({ grid, usual: { pattern } }: Template, pose: Pose): Float32Array {
  const half = (pattern.length / grid.bins) >> 1;
  return cutPatch(pattern, grid, half, 2 * Math.floor(half * pose.tempo) + 1, pose);
}

const indexOfMost = (values: readonly number[]): number => values.indexOf(Math.max(...values));

function findMatches(
  features: Features,
  cuts: readonly Box[],
  template: Template,
  least: number,
  { recording }: Stretch,
): Match[] {
  const { grid, usual, shapes, band } = template;
  const patterns = [...POSES.map((pose) => posed(template, pose)), ...shapes.map(({ pattern }) => pattern)];
  const { curves, correction } = correlate(features.values, grid.bins, patterns);
  const [poseCurves, shapeCurves] = [curves.slice(0, POSES.length), curves.slice(POSES.length)];
  const costs = POSES.map(({ tempo, pitch }) => POSE_COST * (Number(tempo !== 1) + Number(pitch !== 1)));
  const likenesses = new Float32Array(features.frames).map((_, frame) => {
    let [best, nearest] = [-1, -1];
    for (let i = 0; i < costs.length; i++) best = Math.max(best, poseCurves[i][frame] - costs[i]);
    for (let i = 0; i < shapes.length; i++) nearest = Math.max(nearest, shapeCurves[i][frame]);
    // The single examples would gain as much from the pose as their mean does.
    const allowance = Math.max(1, correction(frame, usual.pattern.length / grid.bins) / template.correction);
    return likenessOf(allowance * best, allowance * (nearest + best - poseCurves[0][frame]));
  });
  const [rival, leeway, slide] = [REACH.rival, REACH.example, REACH.cut].map((share) =>
    Math.floor((share * usual.seconds) / features.hopSeconds),
  );
  const matchAt = (frame: number): Match => {
    const pose = POSES[indexOfMost(poseCurves.map((curve, i) => curve[frame] - costs[i]))];
    const fits = shapeCurves.map((curve) => peakOf(curve, frame - leeway, frame + leeway + 1));
    const nearest = shapes[indexOfMost(fits)];
    // Halfway between the usual box, in this pose, and the nearest example's.
    const seconds = Math.sqrt(usual.seconds * pose.tempo * nearest.seconds);
    const middle = features.firstSeconds + frame * features.hopSeconds + nearest.offsetSeconds / 2;
    const correlation = Math.max(...fits, ...poseCurves.map((curve) => curve[frame]));
    const highHz = Math.min(Math.round(band.highHz * pose.pitch), recording.info.sampleRate / 2);
    return {
      startSeconds: roundSeconds(Math.max(0, middle - seconds / 2)),
      endSeconds: Math.min(secondsOf(recording), roundSeconds(middle + seconds / 2)),
      lowHz: Math.min(Math.round(band.lowHz * pose.pitch), highHz - 1),
      highHz,
      likeness: likenesses[frame],
      similarity: Math.min(1, correlation * correction(frame, usual.pattern.length / grid.bins)),
      ...describe(features, template, frame, pose),
    };
  };
  const isPeak = (frame: number): boolean =>
    likenesses[frame] >= least &&
    peakOf(likenesses, frame - rival - 1, frame) < likenesses[frame] &&
    peakOf(likenesses, frame, frame + rival + 2) <= likenesses[frame];
  const peaks: Match[] = [];
  for (let frame = 0; frame < features.frames; frame++) if (isPeak(frame)) peaks.push(matchAt(frame));
  if (!template.cutting) return peaks;
  const whole = cuts.flatMap((cut) => {
    const first = Math.max(0, Math.round((middleOf(cut) - features.firstSeconds) / features.hopSeconds) - slide);
    const around = [...likenesses.subarray(first, first + 2 * slide + 1)];
    const isUsual = Math.abs(Math.log(lengthOf(cut) / usual.seconds)) < Math.log(CUT_LENGTHS);
    return isUsual && Math.max(...around) >= least
      ? { ...matchAt(first + indexOfMost(around)), ...hullOf([cut]), isCut: true }
      : [];
  });
  const parts = peaks
    .filter((peak) => !whole.some((cut) => overlapSeconds(cut, peak) > REACH.example * usual.seconds))
    .map((peak) => ({ ...peak, isCut: false }));
  return [...whole, ...parts].sort(byStart);
}

/** The matches in a piece that reach a likeness of `least`, in order of time. */
export const matchTask = defineTask(
  'detection/match',
  async ({ piece, template, least }: { piece: Stretch; template: Template; least: number }): Promise<Match[]> => {
    if (template.grid.lowHz >= piece.recording.info.sampleRate / 2) return [];
    const margin = 4 * template.usual.seconds + 3 * timeScale(template.grid);
    const features = await readFeatures(widen(piece, margin, margin), template.grid);
    const cuts = template.cutting ? await searchPiece({ piece, settings: template.cutting }) : [];
    return findMatches(features, cuts, template, least, piece).filter(
      ({ startSeconds, endSeconds }) => endSeconds > piece.startSeconds && startSeconds < piece.endSeconds,
    );
  },
);
