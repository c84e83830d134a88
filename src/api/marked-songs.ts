// The songs among the calls as they are marked now, with no run.
import { songsOf } from '../analysis/sequences/songs.js';
import type { Call, Mark } from '../collection/collection.js';
import { groupBy } from '../core/group.js';
import { defineTask, type TaskRunner } from '../core/tasks.js';
import type { Project } from '../project/project.js';

export interface MarkedSong extends Mark {
  readonly notes: readonly string[];
}

/** Enough calls of other recordings to show the usual pause between notes, and few enough to follow every edit. */
const MOST_OTHERS = 2000;

export const markedSongsTask = defineTask('app/marked-songs', ({ calls, bird }: { calls: Call[]; bird?: string }) =>
  songsOf(calls, [], [], bird).map(({ recording, startSeconds, endSeconds, notes }): MarkedSong => ({
    ...{ recording, startSeconds, endSeconds },
    notes: notes.map((note) => calls[note].id),
  })),
);

/** A lone note is not listed. */
export async function markedSongs(project: Project, name: string, runner: TaskRunner): Promise<MarkedSong[]> {
  const groups = groupBy(
    project.calls.filter(({ excluded }) => !excluded),
    ({ recording }) => recording,
  );
  if ((groups.get(name)?.length ?? 0) < 2) return [];
  let room = MOST_OTHERS;
  const calls = [...groups].flatMap(([other, own]) => (other === name || (room -= own.length) >= 0 ? own : []));
  const songs = await runner.run(markedSongsTask, { calls, bird: project.design?.bird });
  return songs.filter(({ recording, notes }) => recording === name && notes.length > 1);
}
