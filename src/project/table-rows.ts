// Recognises calls that a project has already, so that adding a table twice adds nothing, however they were edited.
import type { Call, Mark } from '../collection/collection.js';
import { groupBy } from '../core/group.js';
import { recordingsByName, type Project, type ProjectCall } from './project.js';

const overlapSeconds = (a: Call, b: Call): number =>
  Math.min(a.endSeconds, b.endSeconds) - Math.max(a.startSeconds, b.startSeconds);

function keyOf({ startSeconds, endSeconds, label }: Call, channel: number, offsetSeconds = 0): string {
  const ticks = (seconds: number): number => Math.round(1e5 * (seconds - offsetSeconds));
  return `${channel} ${ticks(startSeconds)} ${ticks(endSeconds)} ${label}`;
}

/** Those of the imported calls that the project lacks, each with a note of its row. */
export function newCalls(project: Project, imported: readonly Call[]): ProjectCall[] {
  const recordings = recordingsByName(project);
  const inRecording = (call: Mark, key: string): string => `${call.recording}\0${key}`;
  const placeOf = (call: Call): string =>
    inRecording(call, keyOf(call, call.channel ?? recordings.get(call.recording)?.channel ?? 0));
  const places = new Set(project.calls.map(placeOf));
  const known = [...project.calls, ...(project.deleted ?? [])];
  const rows = new Set(known.flatMap((call) => call.tableRows?.map((row) => inRecording(call, row)) ?? []));
  // A call from an older project has no note of its row, but its id still tells where the row started.
  const unnoted = new Map(project.calls.filter(({ tableRows }) => !tableRows).map((call) => [call.id, call]));
  return imported.flatMap((call) => {
    const row = keyOf(call, call.channel ?? 0, recordings.get(call.recording)?.offsetSeconds);
    const namesake = unnoted.get(call.id);
    const isKnown =
      places.has(placeOf(call)) ||
      rows.has(inRecording(call, row)) ||
      (namesake?.recording === call.recording &&
        namesake.channel === call.channel &&
        namesake.label === call.label &&
        overlapSeconds(namesake, call) > 0);
    // V8 gives each copy made by a spread with a new field a layout of its own, which is slow for so many.
    return isKnown ? [] : Object.assign({}, call, { tableRows: [row] });
  });
}

/** Each of the `merged` calls leaves its rows to the call of its label that it overlaps most. */
export function inheritRows(kept: readonly ProjectCall[], merged: readonly ProjectCall[]): ProjectCall[] {
  const kindOf = ({ recording, label }: Call): string => `${recording}\0${label}`;
  const kinds = groupBy(kept, kindOf);
  const heirOf = (call: Call): ProjectCall | undefined =>
    kinds.get(kindOf(call))?.reduce((a, b) => (overlapSeconds(b, call) > overlapSeconds(a, call) ? b : a));
  const bequests = groupBy(
    merged.filter(({ tableRows }) => tableRows),
    heirOf,
  );
  return kept.map((call) => {
    const others = bequests.get(call);
    return others ? { ...call, tableRows: [call, ...others].flatMap(({ tableRows = [] }) => tableRows) } : call;
  });
}
