// Searching by example, and the answers that improve the search.
import { Hono } from 'hono';
import { z } from 'zod';
import { found, isSetAside } from '../../collection/finding.js';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/words.js';
import type { Answer, Candidate, Judged } from '../../detection/examples/search.js';
import { answersFrom, callsLike } from '../../detection/examples/similar.js';
import { candidatesJob, judgeTask } from '../../detection/tasks.js';
import { deletedTest } from '../../project/deleted.js';
import { answer, rescore } from '../../project/found.js';
import { addCalls } from '../../project/merge.js';
import type { Project, ProjectCall } from '../../project/project.js';
import { valid } from '../http.js';
import type { Session } from '../session.js';
import { problemsNote } from './import.js';

const searching = z.object({
  ids: z.array(z.string()).min(1),
  similarity: z.number().optional(),
  /**
   * What is judged besides the new finds: the finds of an `earlier` search with their answers, or `all` the marked
   * calls.
   */
  judge: z.enum(['earlier', 'all']).optional(),
});

/** The last search. It is not saved, since searching again from the saved answers brings it back. */
interface Search {
  readonly recordings: Project['recordings'];
  readonly candidates: readonly Candidate[];
  readonly examples: readonly ProjectCall[];
  readonly similarity?: number;
  /** The calls that it scores. */
  readonly ids: Set<string>;
  /** Each find is offered once. */
  readonly offered: Set<string>;
}

function answersIn({ calls }: Project, { ids, examples }: Search): Answer[] {
  const judged = (review: ProjectCall['review']): ProjectCall[] =>
    calls.filter((call) => ids.has(call.id) && call.review === review);
  return [...answersFrom([...examples, ...judged('accepted')], true), ...answersFrom(judged('rejected'), false)];
}

/** Scores the search's calls, and adds the finds that are not marked yet. */
function applyFinds(project: Project, search: Search, finds: readonly Judged[]): Project {
  const fresh = finds.filter(({ recording, label, startSeconds }) => {
    const key = JSON.stringify([recording, label, startSeconds]);
    return !search.offered.has(key) && search.offered.add(key);
  });
  const isDeleted = deletedTest(project);
  const calls = callsLike(fresh, project.recordings, { examples: search.examples, existing: project.calls })
    .filter((call) => !isDeleted(call))
    .map((call): ProjectCall => ({
      ...call,
      review: 'open',
      excluded: found(call, 'set_aside') !== undefined || undefined,
    }));
  const next = addCalls(rescore(project, search.ids, finds), calls);
  for (const { id } of next.calls.slice(project.calls.length)) search.ids.add(id);
  return next;
}

function summary(before: Project, after: Project): string {
  const used = ({ calls }: Project): Set<string> => new Set(calls.flatMap(({ id, excluded }) => (excluded ? [] : id)));
  const [was, is] = [used(before), used(after)];
  const [gained, lost] = [[...is].filter((id) => !was.has(id)).length, [...was].filter((id) => !is.has(id)).length];
  return (
    (gained > 0 ? `Found ${plural(gained, 'new call')}.` : 'No new calls were found.') +
    (lost > 0
      ? ` Excluded ${plural(lost, 'call')} as unlike the examples.`
      : gained > 0
        ? ''
        : ' Try more examples, or review the doubtful finds.') +
    problemsNote(before, after)
  );
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function teachingRoutes({ workspace, board, jobs, previews }: Session) {
  let last: Search | undefined;
  const judgeAll = (project: Project, search: Search): Promise<Judged[]> =>
    previews.run(judgeTask, {
      candidates: search.candidates,
      answers: answersIn(project, search),
      similarity: search.similarity,
    });
  return new Hono()
    .post('/similar', valid('json', searching), (c) => {
      const { ids, similarity, judge } = c.req.valid('json');
      const [{ recordings, calls }, chosen] = [workspace.project, new Set(ids)];
      const examples = calls.filter(({ id }) => chosen.has(id));
      const isJudged = (call: ProjectCall): boolean =>
        call.review
          ? judge !== undefined || (call.review === 'rejected' && examples.some(({ label }) => label === call.label))
          : isSetAside(call) || (judge === 'all' && !call.excluded);
      const { id } = board.start('Searching', async (control) => {
        let search: Search | undefined;
        const work = async (project: Project): Promise<Project> => {
          const { candidates, problems } = await jobs.run(candidatesJob, { recordings, examples, similarity }, control);
          const judged = new Set(calls.filter((call) => !chosen.has(call.id) && isJudged(call)).map(({ id }) => id));
          search = { recordings, candidates, examples, similarity, ids: judged, offered: new Set<string>() };
          const finds = await judgeAll(project, search);
          return addCalls(
            applyFinds(
              answer(project, chosen, () => true),
              search,
              finds,
            ),
            [],
            problems,
          );
        };
        const { before, after } = await workspace.revise('finding similar calls', work, control.signal);
        last = search;
        return summary(before, after);
      });
      return c.json({ job: id });
    })
    .post('/answer', valid('json', z.object({ id: z.string(), wanted: z.boolean() })), async (c) => {
      const { id, wanted } = c.req.valid('json');
      if (!workspace.project.calls.some((call) => call.id === id)) throw new InputError(`There is no call ${id}.`);
      const search = last?.recordings === workspace.project.recordings && last.ids.has(id) ? last : undefined;
      await workspace.revise(wanted ? 'keeping a find' : 'excluding a find', async (project) => {
        const next = answer(project, new Set([id]), () => wanted);
        return search ? applyFinds(next, search, await judgeAll(next, search)) : next;
      });
      return c.json({ rescored: search !== undefined });
    });
}
