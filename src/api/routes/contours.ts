import { Hono } from 'hono';
import { z } from 'zod';
import type { CentredCall, Grid, Overview } from '../../analysis/analysis.js';
import { contourOf } from '../../analysis/contours/all.js';
import { measureContour } from '../../analysis/contours/measure.js';
import type { ContourMeasurements } from '../../analysis/measurements/names.js';
import { callSpectrogram } from '../../analysis/on-demand.js';
import type { DrawnContour } from '../../collection/collection.js';
import { row } from '../../numerics/matrix.js';
import { clamp } from '../../numerics/summary.js';
import { itemAt, queryIndex, valid } from '../http.js';
import { spectrogramResponse } from '../media/responses.js';
import type { Session } from '../session.js';

export interface ContourView {
  readonly line: DrawnContour;
  readonly confidence: number;
  readonly corrected: boolean;
  readonly measurements?: ContourMeasurements;
  /** What the edges of its picture stand for. */
  readonly frame: {
    readonly startSeconds: number;
    readonly seconds: number;
    readonly lowHz: number;
    readonly highHz: number;
  };
}

const FRAMES = { fewest: 200, most: 1200 };

/** All of one clip, from 0 Hz to somewhat above the call, through a window short enough to show a fast sweep. */
function pictureOf({ calls, grid, extents }: Overview, index: number): { call: CentredCall; grid: Grid } {
  const { clipStartSeconds, clipEndSeconds } = itemAt(calls, index);
  const samples = (clipEndSeconds - clipStartSeconds) * grid.sampleRate;
  const windowSamples = 8 * Math.max(2, Math.round((0.75 * grid.windowSamples) / 8));
  const hopSamples = Math.ceil(samples / clamp((8 * samples) / windowSamples, FRAMES.fewest, FRAMES.most));
  const topBin = calls[index].missed ? Infinity : Math.ceil(1.25 * row(extents, index)[1]);
  return {
    call: { ...calls[index], centreSeconds: (clipStartSeconds + clipEndSeconds) / 2 },
    grid: {
      ...{ sampleRate: grid.sampleRate, windowSamples, fftSize: 2 * grid.fftSize, hopSamples },
      ...{
        firstBin: 0,
        bins: Math.min(2 * topBin, grid.fftSize) + 1,
        frames: 2 * Math.floor(samples / hopSamples / 2) + 1,
      },
    },
  };
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function contourRoutes({ workspace, pool }: Session) {
  const oneCall = valid('query', z.object({ index: queryIndex }));
  return new Hono()
    .get('/', oneCall, async (c) => {
      const [{ overview }, { index }] = [workspace, c.req.valid('query')];
      const { call, grid } = pictureOf(overview, index);
      const contour = await contourOf(overview.calls, index, overview.grid, { runner: pool });
      const { startSeconds, stepSeconds, confidence, corrected = false } = contour;
      const [seconds, binHz] = [(grid.frames * grid.hopSamples) / grid.sampleRate, grid.sampleRate / grid.fftSize];
      return c.json<ContourView>({
        line: { startSeconds, stepSeconds, hz: Array.from(contour.hz, (hz) => Math.round(10 * hz) / 10 || 0) },
        confidence,
        corrected,
        measurements: measureContour(contour),
        frame: {
          startSeconds: call.centreSeconds - seconds / 2,
          seconds,
          lowHz: -binHz / 2,
          highHz: (grid.bins - 0.5) * binHz,
        },
      });
    })
    .get('/spectrogram', oneCall, async (c) => {
      const { call, grid } = pictureOf(workspace.overview, c.req.valid('query').index);
      return spectrogramResponse(grid, await callSpectrogram(call, grid, 'original', pool));
    });
}
