// The calls of all the tables together.
import { inColumn } from '../annotations/covariates.js';
import { problem, quoted } from '../annotations/problems.js';
import { aboutTwins } from '../annotations/values/twins.js';
import type { Problem } from '../core/errors.js';
import { assignIds, originalIdOf, type NewCall } from './call-ids.js';
import { clockOf } from './clock.js';
import type { Call, Recording } from './collection.js';
import { covariateMerger, valuesOfColumns } from './covariates.js';
import { placeCalls, type PlacingOptions } from './place-calls.js';
import type { MatchedTable } from './tables.js';

interface Listed {
  readonly table: MatchedTable;
  readonly row?: number;
  readonly call: NewCall;
}

const bandOf = ({ lowHz, highHz }: NewCall): string => [lowHz, highHz].map((hz) => hz?.toFixed(0)).join();

/** Finds the earlier row for the same sound. A copy of a table in another format may have lost its bands. */
function repeatFinder(): (entry: Listed) => Listed | undefined {
  const seen = new Map<string, Listed[]>();
  return (entry) => {
    const { call, table } = entry;
    const key = [
      call.recording,
      call.channel,
      call.startSeconds.toFixed(6),
      call.endSeconds.toFixed(6),
      call.label,
    ].join('\0');
    const earlier = seen
      .get(key)
      ?.find(
        (other) =>
          bandOf(other.call) === bandOf(call) ||
          (other.table !== table && [other.call, call].map(bandOf).includes(',')),
      );
    if (!earlier && !seen.get(key)?.push(entry)) seen.set(key, [entry]);
    return earlier;
  };
}

/** Each table has been checked by itself, but one may say `Site A` and the next `site a`. */
function twinsAcross(listed: readonly Listed[]): Problem[] {
  const calls = listed.map(({ call }) => call);
  return [...valuesOfColumns(calls)].flatMap(([name, values]) =>
    aboutTwins(values).flatMap((remark) => {
      const rowWith = (value: string): Listed =>
        listed.find(({ call }) => (name === 'label' ? call.label : call.covariates[name]) === value) as Listed;
      const { table, row } = rowWith(remark.cell);
      const isKnown = table === rowWith(remark.twin).table || table.format === 'praat';
      return isKnown ? [] : problem('warning', table.file, row, inColumn(name, remark));
    }),
  );
}

/** The calls of every table in turn, in the order of its rows. One that is listed twice is kept once. */
export async function callsOfTables(
  tables: readonly MatchedTable[],
  recordings: readonly Recording[],
  options: PlacingOptions,
  problems: Problem[],
): Promise<{ calls: Call[]; looseCallIds: string[]; tableOf: ReadonlyMap<string, string> }> {
  const byPath = new Map(recordings.map((recording) => [recording.path, recording]));
  const [merge, findRepeat] = [covariateMerger([]), repeatFinder()];
  const listed: Listed[] = [];
  for (const table of tables) {
    const tableTime = await clockOf(table, byPath, options.tableTime, problems);
    const placed = [...table.rows].flatMap(([path, rows]) => {
      const recording = byPath.get(path);
      if (recording)
        return placeCalls(table, rows, recording, { ...options, tableTime }, problems).map((entry) => ({
          ...entry,
          recording,
        }));
      for (const { row } of rows)
        problems.push(problem('skipped', table.file, row, `its recording, ${path}, could not be used.`));
      return [];
    });
    for (const { row, call, recording } of placed.sort((a, b) => (a.row ?? 0) - (b.row ?? 0))) {
      const covariates = merge(call.covariates, recording.info.metadata, call.covariates);
      const entry = { table, row, call: { ...call, covariates } };
      const earlier = findRepeat(entry);
      if (earlier)
        problems.push(problem('skipped', table.file, row, `it repeats ${earlier.table.file}, row ${earlier.row}.`));
      else listed.push(entry);
    }
  }
  if (tables.length > 1) problems.push(...twinsAcross(listed));
  const calls = assignIds(
    listed.map(({ call }) => call),
    recordings,
  );
  const renamed = calls.findIndex(
    ({ id }, index) => (listed[index].call.id ?? id) !== id && originalIdOf(calls[index]) !== id,
  );
  if (renamed >= 0) {
    const { table, row, call } = listed[renamed];
    const cause = `ids name files, so ${quoted(call.id ?? '')} became ${quoted(calls[renamed].id)}, and others may have changed too. Yours are kept in the column original_id.`;
    problems.push(problem('note', table.file, row, cause));
  }
  return {
    calls,
    tableOf: new Map(calls.map(({ id }, index) => [id, listed[index].table.file])),
    looseCallIds: calls.filter((_, index) => listed[index].table.format === 'birdnet').map(({ id }) => id),
  };
}
