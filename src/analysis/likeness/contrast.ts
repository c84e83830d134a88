// What a song is known by: the level of each moment and pitch, over those round about. Faintness, echo and colour are
// all broad, so this leaves the bird's own pattern.
import { blur, rescaled, squared } from '../../audio/cells.js';
import { normalise, peak } from '../../audio/level.js';
import { addScaled, scratchFloats, spareFloats } from '../../numerics/floats.js';
import { clamp } from '../../numerics/summary.js';
import { kernels } from '../../numerics/workspace.js';
import type { Band } from '../common/grid.js';
import { edgesOf, gatherBins, gatherFrames, type Picture } from '../common/picture.js';

/** A frame is one window long. Finer frames and rows showed only the speckle of echo, and sorted songs worse. */
export const FRAMES_POOLED = 4;
/** A row spans about twice what the window can resolve, as far as these limits allow. */
const ROWS = { resolutions: 2.2, fewest: 12, most: 40 };
/** Cells count from three times the background, which noise alone seldom passes once it is pooled. */
const THRESHOLD = 3;
/** And from 40 dB below the loudest, so that a clean recording does not show detail that no other has. */
const FAINTEST = 1e-4;
/** A cell is set against its row's mean over about this many frames before it: 50 ms for a typical song. */
const ECHO_FRAMES = 5;
/** The blurs whose removal leaves the pattern: about a note long, and a tenth of the band high. */
const BROAD = { frames: 9, rows: 4 };

/** From a clip's magnitudes within the band, and its steady background. It has norm 1, and lies in scratch memory. */
export function contrastOf(magnitudes: Float32Array, noise: Float32Array, band: Band): Picture {
  const { bins, fftSize, windowSamples } = band;
  const frames = Math.ceil(magnitudes.length / bins / FRAMES_POOLED);
  const power = squared(magnitudes, spareFloats(magnitudes.length));
  const least = FAINTEST * peak(power) + 1e-30;
  const pooled = gatherFrames(
    power,
    bins,
    edgesOf(frames, (share) => share * frames * FRAMES_POOLED - 0.5),
  );
  const rows = clamp(Math.round((bins * windowSamples) / fftSize / ROWS.resolutions), ROWS.fewest, ROWS.most);
  const scales = noise.map((background) => rows / bins / FRAMES_POOLED / (background + least));
  rescaled(pooled, { scales }, pooled);
  const cells = gatherBins(
    pooled,
    bins,
    edgesOf(rows, (share) => share * bins - 0.5),
  );
  kernels.logOverRecent(frames, rows, THRESHOLD, 1 / ECHO_FRAMES, scratchFloats(rows + 3).byteOffset, cells.byteOffset);
  const broad = spareFloats(cells.length);
  addScaled(cells, blur(cells, rows, BROAD.frames, 0, broad), -1);
  addScaled(cells, blur(cells, rows, 0, BROAD.rows, broad), -1);
  return { cells: normalise(cells), rows };
}
