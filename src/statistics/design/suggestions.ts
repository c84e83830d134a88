// The columns that are worth offering for a comparison, and the ways in which each can be read.
import { readColumn } from '../../annotations/values/column.js';
import type { Remark } from '../../annotations/values/remark.js';
import type { Call } from '../../collection/collection.js';
import { findingNames } from '../../collection/finding.js';
import { cellsOf, columnsOf, namesBird, namesFoundType, namesScore } from './columns.js';
import { onScale } from './scales.js';
import { READINGS, readVariables, type Reading } from './variables.js';

export interface Suggestion {
  readonly column: string;
  /** The ways that it can be read, the likeliest first. */
  readonly readings: readonly Reading[];
}

function readingsOf(calls: readonly Call[], column: string): Reading[] {
  const { values, remarks } = readColumn(column, cellsOf(calls, column));
  const distinct = new Set(values.filter(Boolean)).size;
  const has = (topic: Remark['topic']): boolean => remarks.some((remark) => remark.topic === topic);
  const scaled = onScale(values, ['number', 'time', 'date']);
  const isTime = scaled?.scale === 'time';
  const possible: Record<Reading, boolean> = {
    groups: distinct < values.filter(Boolean).length,
    continuous: scaled !== undefined && scaled.share >= 0.5,
    date: isTime && onScale(values, ['date']) !== undefined,
    dmy: has('order'),
    mdy: has('order'),
    utc: isTime && has('zones') && values.every((value) => /^$|(Z|UTC|[+-]\d\d:?\d\d)$/.test(value)),
  };
  const usual = readVariables(calls, [column])[0].kind;
  // The first is what a bare name gives, so it must be there if any other is.
  const others = READINGS.filter((reading) => reading !== usual && possible[reading]);
  return distinct > 1 && (possible[usual] || others.length > 0) ? [usual, ...others] : [];
}

/**
 * The columns that vary and could be tested: first the covariates, then the birds, the label and the file. What a
 * detector says of a call is left out, since it was worked out from the very sound.
 */
export function suggestColumns(calls: readonly Call[]): Suggestion[] {
  const last = ['label', ...columnsOf(calls).filter(namesFoundType), 'file'];
  const detected = new Set(calls.flatMap(findingNames));
  const lateness = (column: string): number => last.indexOf(column) + (namesBird(column) ? 0.5 : 0);
  return columnsOf(calls)
    .filter((column) => !detected.has(column) && !namesScore(column))
    .sort((a, b) => lateness(a) - lateness(b))
    .map((column) => ({ column, readings: readingsOf(calls, column) }))
    .filter(({ readings }) => readings.length > 0);
}
