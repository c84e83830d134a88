// What the Run button does.
import type { Overview } from '../analysis/analysis.js';
import { allWarnings } from '../analysis/results.js';
import type { AudioInfo } from '../audio/types.js';
import { changedRecordingsJob } from '../collection/tasks.js';
import { InputError } from '../core/errors.js';
import { plural } from '../core/words.js';
import { callsToAnalyse, collectionOf, recordingsByName, type Project } from '../project/project.js';
import type { Control, Started } from './job-board.js';
import { beginJob } from './jobs.js';
import type { Session } from './session.js';

/** A recording may have been replaced since it was imported, by one of another length or rate. */
async function readChanged({ workspace, jobs }: Session, control: Control): Promise<string> {
  let changed = new Map<string, AudioInfo>();
  const work = async (project: Project): Promise<Project> => {
    const used = new Set(callsToAnalyse(project).map((call) => call.recording));
    const wanted = project.recordings.filter(({ name }) => used.has(name));
    changed = await jobs.run(changedRecordingsJob, wanted, control);
    const recordings = project.recordings.map((old) => ({ ...old, info: changed.get(old.name) ?? old.info }));
    return changed.size === 0 ? project : { ...project, recordings };
  };
  await workspace.revise('reading changed recordings', work, control.signal);
  if (changed.size === 0) return '';
  const which = changed.size === 1 ? [...changed.keys()][0] : `${changed.size} recordings`;
  return ` The length or format of ${which} has changed: check that the marks still fit.`;
}

function aboutGrowth({ calls, newCalls = 0, tree, problems }: Overview, earlier: Overview): string {
  const types = (tree.added ?? 0) - (earlier.tree.added ?? 0);
  return (
    `Added ${plural(newCalls, 'new call')} to the map${types > 0 ? `, with ${plural(types, 'new type')}` : ''}.` +
    ` The other ${calls.length - newCalls} keep their places. Review the new ones in Types.` +
    (problems.length > 0 ? ` See ${plural(problems.length, 'warning')} in Settings.` : '')
  );
}

/**
 * The map can be shown as soon as the overview is there. The job goes on until every model is finished, except after an
 * addition: the types that grew are then modelled when they are needed.
 */
export function run(session: Session, fresh = false): Started {
  const { workspace, board, jobs, modeller } = session;
  const { project, results: earlier } = workspace.content;
  if (callsToAnalyse(project).length === 0)
    throw new InputError('There are no calls to analyse. Add a table of calls, or detect them.');
  return board.start('Analysing', async (control) => {
    await session.checkRecordings();
    const changes = await readChanged(session, control);
    const now = recordingsByName(workspace.project);
    const recordings = project.recordings.map((old) => ({ ...old, info: now.get(old.name)?.info ?? old.info }));
    const collection = collectionOf({ ...project, recordings });
    const results = await jobs.run(beginJob, { collection, settings: project.settings, earlier, fresh }, control);
    modeller.stop();
    workspace.setResults(results);
    if (earlier && results.overview.newCalls && results.overview.madeFrom.calls !== earlier.overview.madeFrom.calls)
      return aboutGrowth(results.overview, earlier.overview) + changes;
    await modeller.finishModels(control);
    const { calls, problems } = workspace.overview;
    const notes = allWarnings(workspace.results).length + problems.length;
    const advice = notes > 0 ? ` See ${plural(notes, 'warning')} in Settings.` : '';
    return `Analysed ${plural(calls.length, 'call')}.${changes}${advice}`;
  });
}
