// Remembers the calls that the user deleted, so that no later search or import brings them back.
import type { Call } from '../collection/collection.js';
import { isSetAside } from '../collection/finding.js';
import { coincidingWith } from '../detection/overlaps.js';
import { lengthOf, overlapSeconds } from '../detection/pieces.js';
import type { DeletedCall, Project, ProjectCall } from './project.js';

export function rememberDeleted(project: Project, calls: readonly ProjectCall[]): Project {
  const marks = calls.map((call): DeletedCall => {
    const { recording, startSeconds, endSeconds, lowHz, highHz, tableRows } = call;
    return { recording, startSeconds, endSeconds, lowHz, highHz, tableRows };
  });
  return marks.length > 0 ? { ...project, deleted: [...(project.deleted ?? []), ...marks] } : project;
}

/** Deleting every call at once is how one starts afresh, and says nothing against any of them. */
export function deleteCalls(project: Project, ids: readonly string[]): Project {
  const wanted = new Set(ids);
  const [gone, calls] = [true, false].map((isGone) => project.calls.filter(({ id }) => wanted.has(id) === isGone));
  return rememberDeleted({ ...project, calls }, gone.length > 1 && calls.every(isSetAside) ? [] : gone);
}

/**
 * A find is a deleted call if it lies mostly in its box, so a deleted song takes its notes along, but not a note its song.
 * `exactly` asks that it fill most of the box too.
 */
export function deletedTest({ deleted = [] }: Project, { exactly = false } = {}): (find: Omit<Call, 'id'>) => boolean {
  const marksOn = coincidingWith(deleted);
  return (find) =>
    marksOn(find).some((mark) => {
      const seconds = Math.max(lengthOf(find), exactly ? lengthOf(mark) : 0);
      const sharesBand = (find.lowHz ?? 0) < (mark.highHz ?? Infinity) && (mark.lowHz ?? 0) < (find.highHz ?? Infinity);
      return sharesBand && 2 * overlapSeconds(mark, find) > seconds;
    });
}
