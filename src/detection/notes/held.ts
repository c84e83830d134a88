// A held note looks like its own echo, and beats against it, so taking the echo out leaves it in pieces. The sound as it
// was heard shows which breaks are real: a pause is deep for a note so steady, and the next note starts at once.
import { clamp } from '../../numerics/summary.js';
import type { Levels, Run } from '../levels.js';
import { Heard, highest } from './heard.js';

/** A pause fills `pause`, and is set against `side` of the sound on each side, beyond its ramps. A note starts within `step`. */
const SECONDS = { pause: 0.03, side: 0.06, ramp: 0.008, step: 0.01, wobble: 0.4, spectrum: 0.02 };
/**
 * A break scores its depth in decibels, and `stepDb` more if the sound then starts at once. It is a pause from
 * `steadyDb` in a steady note, and from `perWobble` more for each decibel by which the note wobbles anyway. These
 * are rounded from a logistic fit to simulated breaks and those in one owl's hoots.
 */
const PAUSE = { stepDb: 5.5, steadyDb: 5.5, perWobble: 3 };
/** A tone can cancel against its echo, but the many bins of a broad sound never do so together. */
const DEEPEST = { toneDb: 17, toneBins: 4, broadDb: 6, broadBins: 10 };
/** The same note goes on with a like spectrum, and not far below its loudest, where its echo would lie. */
const SAME = { correlation: 0.93, gliding: 0.85, belowDb: 12, longestBreakSeconds: 0.3 };
/** A swell of echo lies this far below its note, and is brief beside it, or rises less than a new note would. */
const ECHO = { belowDb: 8, lengthShare: 0.5, swellDb: 8 };
/** Anything shorter is as likely two notes of a trill. */
const SHORTEST_SECONDS = 0.2;
/** No shallower dip, as a ratio of power, can score as a pause, so it need not be looked at. */
const SHALLOWEST = 2.5;

/** Frames are this short only in ultrasound, where no call is held so long. */
const BATS_HOP_SECONDS = 0.0013;

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

interface Break {
  /** Above 0 for a pause. */
  readonly marginDb: number;
  /** The levels on each side. */
  readonly before: number;
  readonly after: number;
}

/** `at` is where its quietest stretch begins. */
function breakAt(heard: Heard, at: number, note: Run, next: Run): Break {
  const [pause, side, ramp, step, reach] = Object.values(SECONDS).map(heard.frames);
  const [end, start] = [at - ramp, at + pause + ramp];
  const sideAt = (frame: number): number => heard.mean(frame, side);
  const before = highest(Math.min(end, note.end) - side, end - side, sideAt);
  const after = highest(start, next.start, sideAt);
  const depthDb = decibels(Math.min(before, after) / heard.mean(at, pause));
  const amplitude = (frame: number): number => Math.sqrt(heard.mean(frame, step >> 1 || 1));
  const abruptness =
    highest(at, at + pause + 2 * step, (frame) => amplitude(frame + step) - amplitude(frame)) / Math.sqrt(after);
  const scoreDb = depthDb + PAUSE.stepDb * abruptness;
  if (scoreDb > DEEPEST.toneDb) return { marginDb: scoreDb - DEEPEST.toneDb, before, after };
  const wobbleDb = Math.max(
    heard.wobbleDb(Math.max(end - reach, note.start + 2 * step), end - ramp),
    heard.wobbleDb(start + ramp, clamp(next.end - 2 * step, start + side, start + reach)),
  );
  const { toneDb, toneBins, broadDb, broadBins } = DEEPEST;
  const breadth = clamp((heard.binsFilled(start, side) - toneBins) / (broadBins - toneBins), 0, 1);
  const toneLimitDb = Math.min(toneDb, PAUSE.steadyDb + PAUSE.perWobble * wobbleDb);
  const limitDb = toneLimitDb + breadth * (broadDb - toneLimitDb);
  return { marginDb: scoreDb - limitDb, before, after };
}

function quietestFrom(heard: Heard, first: number, last: number): number {
  const pause = heard.frames(SECONDS.pause);
  let at = first;
  for (let frame = first; frame <= last; frame++) if (heard.mean(frame, pause) < heard.mean(at, pause)) at = frame;
  return at;
}

function goesOn(heard: Heard, note: Run, next: Run): boolean {
  const [pause, side, count] = [SECONDS.pause, SECONDS.side, SECONDS.spectrum].map(heard.frames);
  if (next.start - note.end > heard.frames(SAME.longestBreakSeconds)) return false;
  const { marginDb, before, after } = breakAt(heard, quietestFrom(heard, note.end - pause, next.start), note, next);
  if (!(marginDb < 0) || decibels(after / before) > SAME.belowDb) return false;
  if (decibels(highest(note.start, note.end, (frame) => heard.mean(frame, side)) / after) > SAME.belowDb) return false;
  if (heard.likeness(note.end - count, next.start, count) > SAME.correlation) return true;
  // A pitch that wavers has moved on by then, but has done so without a leap.
  const brief = count >> 1 || 1;
  for (let frame = note.end - count; frame <= next.start + brief; frame += (brief + 1) >> 1)
    if (heard.likeness(frame, frame + brief, brief) < SAME.gliding) return false;
  return true;
}

/** A brief pause between two like tones is lost in a long window, or where the echo was underrated. */
function partedAtPauses(heard: Heard, run: Run): Run[] {
  const [pause, side, ramp] = Object.values(SECONDS).map(heard.frames);
  for (let at = run.start + side; at + pause + side <= run.end; at++) {
    const start = at + pause + ramp;
    if (SHALLOWEST * heard.mean(at, pause) > Math.min(heard.mean(at - ramp - side, side), heard.mean(start, side)))
      continue;
    if (quietestFrom(heard, at - pause, at + pause) !== at) continue;
    const [first, rest] = [
      { ...run, end: at },
      { ...run, start: at + pause },
    ];
    const areLikeTones =
      heard.binsFilled(start, side) < DEEPEST.toneBins &&
      heard.likeness(at - ramp - side, start, side) > SAME.correlation;
    if (areLikeTones && breakAt(heard, at, first, rest).marginDb > 0) return [first, ...partedAtPauses(heard, rest)];
  }
  return [run];
}

/** A tone's echo beats too, and each swell of it can pass for a note. */
function isEchoOf(heard: Heard, note: Run, run: Run): boolean {
  const [pause, side] = [SECONDS.pause, SECONDS.side].map(heard.frames);
  if (run.start - note.end > heard.frames(SAME.longestBreakSeconds)) return false;
  const [loud, own] = [note, run].map(({ start, end }) =>
    highest(start, end - pause, (frame) => heard.mean(frame, pause)),
  );
  const lull = heard.mean(quietestFrom(heard, note.end, run.start - pause), pause);
  return (
    decibels(loud / own) > ECHO.belowDb &&
    (run.end - run.start < ECHO.lengthShare * (note.end - note.start) || decibels(own / lull) < ECHO.swellDb) &&
    heard.binsFilled(run.start, pause) < DEEPEST.toneBins &&
    heard.likeness(note.end - side, run.start, side) > SAME.gliding
  );
}

/** Joins the runs that are pieces of one held note, parts those that are two, and drops those that are echo. */
export function asHeldNotes(runs: readonly Run[], levels: Levels): Run[] {
  if (levels.spectra.hopSeconds < BATS_HOP_SECONDS) return [...runs];
  const heard = new Heard(levels);
  const notes: Run[][] = [];
  const whole = (pieces: readonly Run[]): Run => ({ start: pieces[0].start, end: pieces[pieces.length - 1].end });
  for (const run of runs) {
    const last = notes.at(-1);
    if (last && goesOn(heard, whole(last), run)) last.push(run);
    else notes.push([run]);
  }
  const kept: Run[] = [];
  const joined = notes
    .flatMap((pieces) =>
      whole(pieces).end - pieces[0].start >= heard.frames(SHORTEST_SECONDS) ? whole(pieces) : pieces,
    )
    .flatMap((run) => partedAtPauses(heard, run));
  for (const run of joined) if (kept.length === 0 || !isEchoOf(heard, kept[kept.length - 1], run)) kept.push(run);
  return kept;
}
