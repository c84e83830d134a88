// The contours of a collection's calls.
import type { Kept } from '../../core/shelf.js';
import { defineTask, inBatches, mapTask, type Context } from '../../core/tasks.js';
import { mapWithScratch } from '../../numerics/workspace.js';
import type { CentredCall } from '../analysis.js';
import { clipOf, fetched, type Clip } from '../common/clip.js';
import { withinBox, type Band } from '../common/grid.js';
import { withoutTones } from '../common/tones.js';
import { companions, settledAmong } from './company.js';
import { withCorrection, type Contour } from './contour.js';
import { trace } from './trace.js';
import type { Traceable } from './view.js';

const CALLS_PER_TASK = 32;

type Request = Omit<Traceable, 'clip'> & { readonly clip: Kept<Clip> };

export const traceTask = defineTask('analysis/trace', ({ calls }: { calls: Request[] }) =>
  mapWithScratch(calls, (call) => trace({ ...call, ...withoutTones(fetched(call.clip), call.noise, call.band) })),
);

/** A call that the band misses is looked for at every frequency. */
function traceable(call: CentredCall, band: Band): Request {
  const searched = call.missed ? { ...band, firstBin: 3, bins: band.fftSize / 2 - 3 } : band;
  const { noise, ...clip } = clipOf(call);
  return { clip, noise, startSeconds: call.clipStartSeconds, band: withinBox(searched, call.call) };
}

/** From the original sound, without the user's corrections. */
export async function tracedContours(calls: readonly CentredCall[], band: Band, context: Context): Promise<Contour[]> {
  const inputs = inBatches(calls, CALLS_PER_TASK).map((batch) => ({
    calls: batch.map((call) => traceable(call, band)),
  }));
  const traced = (await mapTask(traceTask, inputs, context, 'Tracing pitch contours')).flat();
  return companions(calls.map(({ call }) => call)).map((around, index) => {
    const others = around.map((other) => traced[other]);
    return settledAmong(traced[index], others);
  });
}

export async function contoursOf(calls: readonly CentredCall[], band: Band, context: Context): Promise<Contour[]> {
  const traced = await tracedContours(calls, band, context);
  return traced.map((contour, index) => withCorrection(contour, calls[index].call.contour));
}

/** The same as `contoursOf` gives for one call, without tracing all the others. */
export async function contourOf(
  calls: readonly CentredCall[],
  index: number,
  band: Band,
  context: Context,
): Promise<Contour> {
  const around = companions(calls.map(({ call }) => call))[index];
  const chosen = around.map((other) => calls[other]);
  return (await contoursOf(chosen, band, context))[around.indexOf(index)];
}
