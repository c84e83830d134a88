// Where one note ends and the next begins, though the sound never falls silent between them.
import { spareFloats } from '../../numerics/floats.js';
import { clamp, mean } from '../../numerics/summary.js';
import { kernels, withScratch } from '../../numerics/workspace.js';
import { closed, standardise } from '../curves.js';
import type { Spectra } from '../spectra.js';

/** A dip this deep parts two notes. Dips from `doubtful` up are weighed, and none counts for more than `sure`. */
const DEPTH_DB = { parting: 15, doubtful: 6, sure: 30 };
/** A dip no wider than twice this counts half, since a syllable often has a brief catch in it. */
const CATCH_FRAMES = 2;
const SIDE_FRAMES = 100;
/** A dip's look is every second frame within `frames` of it, in bands of `bins`. */
const LOOK = { frames: 16, bins: 3 };
/** A dip is judged together with the `most` likest among the `nearby` dips on either side. */
const PEERS = { most: 4, nearby: 120, leastCorrelation: 0.7 };

/** The lowest frame of each dip that the curve falls into, and climbs out of, by at least `depth`. */
function dipsOf(curve: Float32Array, depth: number): number[] {
  const dips: number[] = [];
  for (let frame = 1, extreme = 0, rising = true; frame < curve.length; frame++) {
    const change = (curve[frame] - curve[extreme]) * (rising ? 1 : -1);
    if (change > 0) extreme = frame;
    if (change >= -depth) continue;
    if (!rising) dips.push(extreme);
    [extreme, rising] = [frame, !rising];
  }
  return dips;
}

/** The climb to the lower of its two rims. A rim ends where the curve sinks below the dip. */
function depthAt(curve: Float32Array, dip: number): number {
  const rim = (step: number): number => {
    let highest = curve[dip];
    for (let at = dip; Math.abs(at - dip) <= SIDE_FRAMES && curve[at] >= curve[dip]; at += step)
      highest = Math.max(highest, curve[at]);
    return highest;
  };
  return Math.min(DEPTH_DB.sure, Math.min(rim(-1), rim(1)) - curve[dip]);
}

/** It lies in scratch memory. */
function lookAt({ power, frames, bins }: Spectra, dip: number): Float32Array {
  const bands = Math.max(1, Math.floor(bins / LOOK.bins));
  const look = spareFloats((LOOK.frames + 1) * bands);
  for (let step = 0, cell = 0; step <= LOOK.frames; step++) {
    const first = clamp(dip - LOOK.frames + 2 * step, 0, frames - 2) * bins;
    for (let band = 0; band < bands; band++) {
      let total = 0;
      for (let bin = band * LOOK.bins; bin < Math.min(bins, (band + 1) * LOOK.bins); bin++)
        total += power[first + bin] + power[first + bins + bin];
      look[cell++] = Math.sqrt(Math.sqrt(total));
    }
  }
  return standardise(look);
}

/**
 * Frames to cut at. Birds repeat themselves, so dips that look alike are judged together, and a syllable is cut alike
 * each time.
 */
export function findCuts(curve: Float32Array, spectra: Spectra): number[] {
  const filled = closed(curve, CATCH_FRAMES).map((value, frame) => (value + curve[frame]) / 2);
  const dips = dipsOf(filled, DEPTH_DB.doubtful);
  const depths = dips.map((dip) => depthAt(filled, dip));
  return withScratch(() => {
    const looks = dips.map((dip) => lookAt(spectra, dip));
    const addresses = looks.map(({ byteOffset }) => byteOffset);
    const length = looks[0]?.length ?? 0;
    return dips.filter((_, index) => {
      const peers: { depth: number; correlation: number }[] = [];
      for (
        let other = Math.max(0, index - PEERS.nearby);
        other < Math.min(dips.length, index + PEERS.nearby);
        other++
      ) {
        const correlation = other === index ? 0 : kernels.dotFloats(length, addresses[index], addresses[other]);
        if (correlation > PEERS.leastCorrelation) peers.push({ depth: depths[other], correlation });
      }
      const likest = peers.sort((a, b) => b.correlation - a.correlation).slice(0, PEERS.most);
      return mean([depths[index], ...likest.map(({ depth }) => depth)]) >= DEPTH_DB.parting;
    });
  });
}
