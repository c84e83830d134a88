import { Hono } from 'hono';
import { z } from 'zod';
import type { Overview } from '../../analysis/analysis.js';
import type { TypeDescription } from '../../analysis/types/describe.js';
import type { LabelAdvice } from '../../analysis/types/labels.js';
import { cutTree, freshNames, mostTypes, namesInUse, typesOf } from '../../analysis/types/names.js';
import { namesByPlace } from '../../analysis/types/palette.js';
import { repertoireOf, repertoireText } from '../../analysis/types/repertoire.js';
import { describeTypesTask, splitTypeTask, suspectLabelsTask } from '../../analysis/types/tasks.js';
import { found } from '../../collection/finding.js';
import { InputError } from '../../core/errors.js';
import type { TaskRunner } from '../../core/tasks.js';
import type { Project } from '../../project/project.js';
import { callsOfTypes, giveLabels, isCorrected, moveCalls, withoutCorrections } from '../../project/sorting.js';
import { birdsOf } from '../../statistics/design/birds.js';
import { stillPossible } from '../../statistics/design/question.js';
import { holdsGroups } from '../../statistics/naming/name-calls.js';
import type { Design } from '../../statistics/types.js';
import { valid } from '../http.js';
import type { Session } from '../session.js';
import { namingOf } from './naming.js';

export interface TypesView {
  readonly types: readonly TypeDescription[];
  /** How many types were found, and how many the finest cut gives. */
  readonly found: number;
  readonly most: number;
  /** Whether the user has corrected the types, which then no longer follow the cut. */
  readonly corrected: boolean;
  /** How much of the repertoire these types are likely to be, in the report's words. */
  readonly summary: string;
  readonly proposed: readonly LabelAdvice[];
  readonly suspect: readonly LabelAdvice[];
}

const name = z.string().trim().max(1000);
const ids = z.array(z.string()).min(1);
const editSchema = z.discriminatedUnion('kind', [
  /** Without `to`, the calls make a new type. */
  z.object({ kind: z.literal('move'), ids, to: name.optional() }),
  z.object({ kind: z.literal('rename'), type: z.string(), to: name.min(1, 'A type needs a name') }),
  z.object({ kind: z.literal('merge'), type: z.string(), into: z.string() }),
  z.object({ kind: z.literal('split'), type: z.string() }),
  z.object({ kind: z.literal('start-again') }),
  z.object({ kind: z.literal('accept'), labels: z.array(z.tuple([z.string(), name])) }),
]);
export type TypeEdit = z.infer<typeof editSchema>;

function summaryOf({ calls, recordings }: Overview, types: readonly TypeDescription[], design: Design = {}): string {
  const all = calls.map(({ call }) => call);
  const birds = birdsOf(all, stillPossible(design, all).bird)?.names;
  const order = new Map(recordings.map(({ name }, index) => [name, index]));
  const heard = types
    .flatMap(({ name, lumped, members }) =>
      members.map((index) => ({ name, lumped, bird: birds?.[index], call: all[index] })),
    )
    .sort(
      ({ call: a }, { call: b }) =>
        (order.get(a.recording) ?? 0) - (order.get(b.recording) ?? 0) || a.startSeconds - b.startSeconds,
    )
    .map(({ call, ...type }) => ({ ...type, song: found(call, 'song') && `${call.recording} ${found(call, 'song')}` }));
  return repertoireText(repertoireOf(heard));
}

async function proposedLabels(session: Session): Promise<LabelAdvice[]> {
  const labels = session.workspace.overview.calls.map(({ call }) => call.label);
  if (!labels.includes('') || !holdsGroups(labels)) return [];
  const { predictions } = await namingOf(session, 'label');
  return predictions.flatMap(({ name }, call) => (name && !labels[call] ? { call, label: name } : []));
}

async function typesView(session: Session): Promise<TypesView> {
  const [{ project, overview }, { pool }] = [session.workspace, session];
  const { features, tree, calls, settings } = overview;
  const types = typesOf(overview);
  // Labels cannot be checked against types that are those very labels.
  const alike =
    settings.types === 'labels'
      ? cutTree(tree)
      : types.filter((type) => type.name !== '').map(({ members }) => members);
  const [described, proposed, suspect] = await Promise.all([
    pool.run(describeTypesTask, { features, types }),
    proposedLabels(session),
    pool.run(suspectLabelsTask, { features, labels: calls.map(({ call }) => call.label), types: alike }),
  ]);
  return {
    types: described,
    found: tree.found,
    most: mostTypes(tree),
    corrected: isCorrected(project),
    summary: summaryOf(overview, described, project.design),
    proposed,
    suspect,
  };
}

async function splitIds(overview: Overview, type: string, pool: TaskRunner): Promise<string[]> {
  const members = typesOf(overview).find((other) => other.name === type)?.members ?? [];
  if (members.length < 2) throw new InputError('It takes two calls or more to split a type.');
  return (await pool.run(splitTypeTask, { features: overview.features, members })).map(
    (call) => overview.calls[call].call.id,
  );
}

const ACTIONS: Record<TypeEdit['kind'], string> = {
  move: 'moving calls to another type',
  rename: 'renaming a type',
  merge: 'merging types',
  split: 'splitting a type',
  'start-again': 'dropping the corrections to the types',
  accept: 'accepting proposed labels',
};

async function edited(project: Project, overview: Overview, edit: TypeEdit, pool: TaskRunner): Promise<Project> {
  const types = typesOf(overview);
  const taken = [
    ...types.map((type) => type.name),
    ...project.calls.map(({ sortedAs = '', label }) => (project.settings.types === 'labels' ? label : sortedAs)),
  ];
  const fresh = freshNames([...taken, ...namesInUse(overview)]).next().value;
  const move = (some: readonly string[], to: string): Project => ({
    ...moveCalls(project, overview, some, to, edit.kind !== 'rename'),
    typeNames: namesByPlace(types, overview, to, edit.kind === 'rename' ? edit.type : undefined),
  });
  switch (edit.kind) {
    case 'move':
      return move(edit.ids, edit.to ?? fresh);
    case 'rename':
      if (taken.includes(edit.to) && edit.to !== edit.type)
        throw new InputError(`There is already a type called ${edit.to}. Choose another name, or merge the two.`);
      return move(callsOfTypes(project, overview, [edit.type]), edit.to);
    case 'merge':
      return move(callsOfTypes(project, overview, [edit.type]), edit.into);
    case 'split':
      return move(await splitIds(overview, edit.type, pool), fresh);
    case 'start-again':
      return withoutCorrections(project);
    case 'accept':
      return giveLabels(project, new Map(edit.labels));
  }
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function typeRoutes(session: Session) {
  const { workspace, pool } = session;
  return new Hono()
    .get('/', async (c) => c.json(await typesView(session)))
    .post('/edit', valid('json', editSchema), async (c) => {
      const edit = c.req.valid('json');
      await workspace.revise(ACTIONS[edit.kind], (project) => edited(project, workspace.overview, edit, pool));
      return c.json({});
    });
}
