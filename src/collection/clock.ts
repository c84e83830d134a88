// Whether a table of time-expanded sound is in real time, or in that of the slowed file. Its numbers seldom say.
import { keyOf } from '../annotations/columns.js';
import { problem } from '../annotations/problems.js';
import type { Annotation } from '../annotations/types.js';
import { withAudio } from '../audio/open.js';
import type { AudioReader } from '../audio/types.js';
import { InputError, type Problem } from '../core/errors.js';
import { median } from '../numerics/summary.js';
import type { Recording } from './collection.js';
import { expansionOf, OVERHANG_SECONDS, type Clock } from './place-calls.js';
import { secondsOf } from './recordings.js';
import type { MatchedTable } from './tables.js';

interface Row extends Annotation {
  readonly recording: Recording;
}

/** Enough for a median that a few faint calls do not move. */
const MOST_HEARD = 15;
/** A mark is set against this many stretches of its own length on each side. */
const FLANKS = 3;
/** A longer mark is a whole pass, which says little, and would take long to read. */
const LONGEST_SECONDS = 0.5;
/** Marks that miss their calls stand out by nothing, give or take a decibel. */
const CLEARER_DB = 3;

/** How far a mark stands above its surroundings. Differencing takes out the wind and most audible sound. */
async function contrastDb({ info, read }: AudioReader, row: Row, slowdown: number): Promise<number> {
  const [start, end] = [row.startSeconds, row.endSeconds].map((time) =>
    Math.round((time / slowdown) * info.sampleRate),
  );
  const length = end - start;
  if (length < 2 || length > LONGEST_SECONDS * info.sampleRate || end > info.frames) return 0;
  const samples = await read(start - FLANKS * length, (2 * FLANKS + 1) * length, row.recording.channel);
  const energies = Array.from({ length: 2 * FLANKS + 1 }, (_, part) => {
    let total = 0;
    for (let i = part * length + 1; i < (part + 1) * length; i++) total += (samples[i] - samples[i - 1]) ** 2;
    return total;
  });
  const [own] = energies.splice(FLANKS, 1);
  return own > 0 ? 10 * Math.log10(own / (median(energies) + 1e-6 * own)) : 0;
}

/** The clock by which the marks fall on sounds, if one clearly does. */
async function clockHeard(rows: readonly Row[]): Promise<Clock | undefined> {
  const count = Math.min(rows.length, MOST_HEARD);
  const [real, slowed]: number[][] = [[], []];
  for (let i = 0; i < count; i++) {
    const row = rows[Math.floor((i * rows.length) / count)];
    await withAudio(row.recording.path, async (reader) => {
      real.push(await contrastDb(reader, row, 1));
      slowed.push(await contrastDb(reader, row, expansionOf(row.recording)));
    }).catch((error: unknown) => {
      // Whatever reads the sound next reports this.
      if (!(error instanceof InputError)) throw error;
    });
  }
  const lead = median(slowed) - median(real);
  return lead >= CLEARER_DB ? 'slowed' : lead <= -CLEARER_DB ? 'real' : undefined;
}

/** The clock that the rows fit, if they fit only one. */
function clockThatFits(rows: readonly Row[]): Clock | undefined {
  const areTooLate = rows.some(({ endSeconds, recording }) => endSeconds > secondsOf(recording) + OVERHANG_SECONDS);
  const areTooHigh = rows.some(
    ({ lowHz = 0, recording }) => lowHz * expansionOf(recording) >= recording.info.sampleRate / 2,
  );
  return areTooLate === areTooHigh ? undefined : areTooLate ? 'slowed' : 'real';
}

/** Programs that know nothing of time expansion show the slowed file. warbleR is one, and writes a plain table. */
const usualClock = ({ format, columns }: MatchedTable): Clock =>
  format === 'kaleidoscope' || (format === 'csv' && keyOf(columns?.fileColumn ?? '') !== 'soundfiles')
    ? 'real'
    : 'slowed';

/** One table has one clock. `recordings` are by their path. */
export async function clockOf(
  table: MatchedTable,
  recordings: ReadonlyMap<string, Recording>,
  stated: Clock | undefined,
  problems: Problem[],
): Promise<Clock> {
  const rows = [...table.rows].flatMap(([path, own]) => {
    const recording = recordings.get(path);
    return recording && expansionOf(recording) !== 1 ? own.map((row) => ({ ...row, recording })) : [];
  });
  if (stated || rows.length === 0) return stated ?? 'real';
  const heard = await clockHeard(rows);
  const clock = heard ?? clockThatFits(rows) ?? usualClock(table);
  const [{ recording }] = rows;
  const cause =
    `${recording.name} is time-expanded ${expansionOf(recording)} times. The table's times and frequencies were taken as ` +
    (clock === 'real' ? 'real ones' : 'those of the slowed file, and converted') +
    (heard
      ? ', since its marks then fall on sounds.'
      : `. If that is wrong, give --table-time ${clock === 'real' ? 'slowed' : 'real'}.`);
  problems.push(problem('warning', table.file, undefined, cause));
  return clock;
}
