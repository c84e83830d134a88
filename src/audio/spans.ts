import type { Span } from './types.js';

/** The parts of `whole` that none of the `spans` covers. They must be in order of their starts. */
export function gapsIn(whole: Span, spans: Iterable<Span>): Span[] {
  const gaps: Span[] = [];
  let start = whole.start;
  for (const span of spans) {
    if (span.start > start) gaps.push({ start, end: Math.min(span.start, whole.end) });
    start = Math.max(start, span.end);
    if (start >= whole.end) return gaps;
  }
  return [...gaps, { start, end: whole.end }];
}

/** The sound within a span that lies at least `clearance` from every mark. */
export function unmarkedIn(within: Span, marks: readonly Span[], clearance: number = 0): Span[] {
  const near = marks
    .map(({ start, end }) => ({ start: start - clearance, end: end + clearance }))
    .filter((mark) => overlaps(mark, within));
  return gapsIn(
    within,
    near.sort((a, b) => a.start - b.start),
  ).filter(({ start, end }) => end > start);
}

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

/** Each run of at least `shortest` samples that pass the test. */
export function runsOf(samples: Float32Array, test: (sample: number) => boolean, shortest: number): Span[] {
  const runs: Span[] = [];
  for (let at = 0; at < samples.length; at++) {
    const start = at;
    while (at < samples.length && test(samples[at])) at++;
    if (at - start >= shortest) runs.push({ start, end: at });
  }
  return runs;
}
