// Which stretches of a recording stand for a call's background, and what they say of it.
import { energy } from '../../audio/level.js';
import { resample } from '../../audio/resample.js';
import { unmarkedIn } from '../../audio/spans.js';
import type { Span } from '../../audio/types.js';
import { sum } from '../../numerics/summary.js';
import { withScratch } from '../../numerics/workspace.js';
import { prepare, type Clip, type Transform } from '../common/clip.js';
import type { Background } from '../common/passing.js';
import { limitedByClip, measureMargins, noiseFromClip } from './noise.js';
import { passingAround, type SeenPassing } from './passing.js';

interface Piece {
  /** In the recording's samples. */
  readonly span: Span;
  readonly samples: Float32Array;
}

/** The unmarked sound around a call, at the transform's rate. */
export interface Margins {
  readonly channel: number;
  readonly marked: Span;
  /** Outside the clip. */
  readonly stretches: readonly Piece[];
  /** Up to the call's start, and from its end. Either may be empty. */
  readonly edges: readonly Float32Array[];
}

export interface MeasuredBackground extends Background, SeenPassing {
  /** False where the background had to be guessed from the clip itself. */
  readonly hasMargin: boolean;
}

/** A call with fewer windows of margin than this draws on the margins of other calls. */
const ENOUGH_WINDOWS = 16;
/** Clips that were pasted into one file can have different backgrounds. Those within this factor in power are alike. */
const ALIKE = 2;

function partOf({ span: { start, end }, samples }: Piece, span: Span): Piece {
  const [from, to] = [span.start, span.end].map((sample) =>
    Math.round(((sample - start) * samples.length) / (end - start)),
  );
  return { span, samples: samples.subarray(from, to) };
}

/** The call's own stretches, and where those are short, the nearest like them that other calls have. */
function stretchesFor(own: Margins, all: readonly Margins[], { windowSamples }: Transform): Float32Array[] {
  const taken = own.stretches.filter(({ samples }) => samples.length >= windowSamples);
  const length = (): number => sum(taken.map(({ samples }) => samples.length));
  if (length() < ENOUGH_WINDOWS * windowSamples) {
    const power = sum(taken.map(({ samples }) => energy(samples))) / length();
    const isAlike = (samples: Float32Array): boolean =>
      Number.isNaN(power) || Math.abs(Math.log(energy(samples) / samples.length / power)) <= Math.log(ALIKE);
    const away = ({ start, end }: Span): number => Math.max(start - own.marked.end, own.marked.start - end);
    const offered = all.flatMap(({ channel, stretches }) => (channel === own.channel ? stretches : []));
    for (const stretch of offered.sort((a, b) => away(a.span) - away(b.span))) {
      const spans = taken.map(({ span }) => span);
      const fresh = unmarkedIn(stretch.span, spans).map((span) => partOf(stretch, span));
      taken.push(...fresh.filter(({ samples }) => samples.length >= windowSamples && isAlike(samples)));
      if (length() >= ENOUGH_WINDOWS * windowSamples) break;
    }
  }
  return taken.map(({ samples }) => samples);
}

/** Margins of a window or two, as clip collections have, are measured up to the call itself, with shorter windows. */
function noiseFromEdges({ edges }: Margins, transform: Transform): Float32Array | undefined {
  for (const parts of [1, 2, 4]) {
    const windowSamples = transform.windowSamples / parts;
    const noise = windowSamples >= 16 && measureMargins(edges, { ...transform, windowSamples })?.noise;
    if (noise) return noise.map((power) => parts * power);
  }
  return undefined;
}

/** `all` holds the margins of calls in the same recording. */
export function backgroundOf(
  clip: Clip,
  own: Margins,
  all: readonly Margins[],
  transform: Transform,
): MeasuredBackground {
  return withScratch(() => {
    const measured = measureMargins(stretchesFor(own, all, transform), transform);
    const steady = measured?.noise ?? noiseFromEdges(own, transform);
    if (!steady) return { noise: noiseFromClip(prepare(clip, transform), transform), hasMargin: false };
    const noise = limitedByClip(steady, resample(clip.samples, clip.sampleRate, transform.sampleRate), transform);
    return { noise, hasMargin: true, ...(measured && passingAround(measured, own.edges, noise, transform)) };
  });
}
