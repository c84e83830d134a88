// Covariates that hold for a whole recording, such as its bird or its site.
import { quoted } from '../annotations/problems.js';
import { readColumn } from '../annotations/values/column.js';
import { InputError } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import type { Call, Covariates } from './collection.js';
import { findingNames, findingWriter } from './finding.js';

export interface Cell {
  /** A recording's name. */
  readonly recording: string;
  readonly column: string;
  /** Empty for none. */
  readonly value: string;
}

/** A table of calls has these already. */
const RESERVED = /^(file|label|start_s|end_s|low_hz|high_hz|)$/i;

/** The cells of each recording. They are read as a sheet's are, and `Site` joins a `site` that the calls have. */
export function readCells(cells: readonly Cell[], known: Iterable<string>): Map<string, Covariates> {
  const spellings = new Map([...known].map((name) => [name.toLowerCase(), name]));
  const read = [...groupBy(cells, ({ column }) => column.trim())].flatMap(([name, own]) => {
    if (RESERVED.test(name)) throw new InputError(`A column cannot be called ${quoted(name)}. Choose another name.`);
    const { values } = readColumn(
      name,
      own.map(({ value }) => value.trim().normalize('NFC')),
    );
    return own.map(({ recording }, row) => ({
      recording,
      entry: [spellings.get(name.toLowerCase()) ?? name, values[row]],
    }));
  });
  const rows = groupBy(read, ({ recording }) => recording);
  return new Map([...rows].map(([recording, own]) => [recording, Object.fromEntries(own.map(({ entry }) => entry))]));
}

/** An empty value takes its column away. */
export function withValues(covariates: Covariates, values: Covariates): Covariates {
  return Object.fromEntries(
    Object.entries({ ...covariates, ...values }).filter(([name, value]) => value || !Object.hasOwn(values, name)),
  );
}

/** Gives each call its recording's values. What detection wrote moves out of their way. */
export function withRecordingValues<Marked extends Pick<Call, 'recording' | 'covariates'>>(
  calls: readonly Marked[],
  rows: ReadonlyMap<string, Covariates>,
): Marked[] {
  const write = findingWriter([...calls, ...[...rows.values()].map((covariates) => ({ covariates }))]);
  const columns = new Set([...rows.values()].flatMap(Object.keys));
  return calls.map((call) => {
    const values = rows.get(call.recording);
    const isInTheWay = findingNames(call).some((name) => columns.has(name));
    if (!values && !isInTheWay) return call;
    return { ...call, covariates: withValues(isInTheWay ? write(call, {}) : call.covariates, values ?? {}) };
  });
}
