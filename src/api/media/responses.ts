import { z } from 'zod';
import type { Grid, Magnitudes } from '../../analysis/analysis.js';
import { numbersResponse } from '../http.js';
import type { Session } from '../session.js';
import { prepareSoundTask } from '../tasks.js';
import type { SpectrogramDetails } from '../views.js';
import type { PlaybackRequest } from './playback.js';

/** The player adds this to the query of every sound. */
export const slowdownQuery = z.object({
  slowdown: z.coerce
    .number()
    .pipe(z.literal([1, 2, 4, 8]))
    .default(1),
});

/** What the renderer's player takes. */
export async function soundResponse({ pool }: Session, request: PlaybackRequest): Promise<Response> {
  const { values, details } = await pool.run(prepareSoundTask, request);
  return numbersResponse(values, details);
}

/** What the renderer's Spectrogram takes. */
export function spectrogramResponse(grid: Grid, cells: Magnitudes): Response {
  const binHz = grid.sampleRate / grid.fftSize;
  const details: SpectrogramDetails = {
    frames: grid.frames,
    bins: grid.bins,
    seconds: (grid.frames * grid.hopSamples) / grid.sampleRate,
    lowHz: (grid.firstBin - 0.5) * binHz,
    highHz: (grid.firstBin + grid.bins - 0.5) * binHz,
  };
  return numbersResponse(cells, details);
}
