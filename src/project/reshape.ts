// Cuts one call in two, and makes one of several.
import { assignIds } from '../collection/call-ids.js';
import { IMPORT_LIMITS } from '../collection/limits.js';
import { InputError } from '../core/errors.js';
import { byStart } from '../detection/pieces.js';
import { merged } from '../detection/switch-level.js';
import type { Project } from './project.js';

/** The first part keeps the id. */
export function splitCall(project: Project, id: string, atSeconds: number): Project {
  const call = project.calls.find((one) => one.id === id);
  if (!call || !(atSeconds > call.startSeconds && atSeconds < call.endSeconds))
    throw new InputError('A call can only be cut between its start and its end.');
  const [second] = assignIds(
    [{ ...call, id: undefined, sortedAs: undefined, startSeconds: atSeconds }],
    project.recordings,
    project.calls,
  );
  return {
    ...project,
    calls: project.calls.flatMap((one) =>
      one === call ? [{ ...call, sortedAs: undefined, endSeconds: atSeconds }, second] : one,
    ),
  };
}

/** The earliest keeps its id, and grows over the others. */
export function mergeCalls(project: Project, ids: readonly string[]): Project {
  const chosen = new Set(ids);
  const parts = project.calls.filter(({ id }) => chosen.has(id)).sort(byStart);
  if (
    parts.length < 2 ||
    parts.some(({ recording, channel }) => recording !== parts[0].recording || channel !== parts[0].channel)
  )
    throw new InputError('To merge calls, select two or more in one recording and channel.');
  const rows = parts.flatMap(({ tableRows = [] }) => tableRows);
  const whole = {
    ...merged(parts),
    excluded: parts.every(({ excluded }) => excluded) || undefined,
    tableRows: rows.length > 0 ? rows : undefined,
  };
  if (whole.endSeconds - whole.startSeconds > IMPORT_LIMITS.callSeconds)
    throw new InputError(
      `Together they would last over ${IMPORT_LIMITS.callSeconds} s, which is the most for one call.`,
    );
  return {
    ...project,
    calls: project.calls.flatMap((call) => (call === parts[0] ? whole : chosen.has(call.id) ? [] : call)),
  };
}
