import { z } from 'zod';
import { drawnContourSchema } from '../analysis/contours/schema.js';
import { checkSettings } from '../analysis/settings.js';
import { settingsSchema } from '../analysis/settings-schema.js';
import { assignIds } from '../collection/call-ids.js';
import { findingWriter, found, levelOf } from '../collection/finding.js';
import { secondsOf } from '../collection/recordings.js';
import { InputError } from '../core/errors.js';
import { withSongs } from '../detection/finds.js';
import { songGapOf } from '../detection/notes/songs.js';
import { coincide } from '../detection/pieces.js';
import { designSchema } from '../statistics/design/schema.js';
import { chooseLabels, keepChosen } from './chosen.js';
import { deleteCalls, rememberDeleted } from './deleted.js';
import { answer, bringBack } from './found.js';
import { addCalls } from './merge.js';
import { setOffset } from './offset.js';
import type { Project, ProjectCall, ProjectRecording } from './project.js';
import { mergeCalls, splitCall } from './reshape.js';
import { setCells } from './sheet.js';
import { box as boxSchema } from './stored/fields.js';

const ids = z.array(z.string());
const label = z.string().max(1000);

export const editSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('add'), recording: z.string(), box: boxSchema, label }),
  z.object({ kind: z.literal('move'), id: z.string(), box: boxSchema }),
  z.object({ kind: z.literal('split'), id: z.string(), atSeconds: z.number() }),
  z.object({ kind: z.literal('merge'), ids }),
  z.object({ kind: z.literal('bring-back'), included: z.boolean() }),
  z.object({ kind: z.literal('label'), ids, label, on: z.enum(['map', 'types']).optional() }),
  z.object({ kind: z.literal('contour'), id: z.string(), contour: drawnContourSchema.optional() }),
  z.object({ kind: z.literal('exclude'), ids, excluded: z.boolean() }),
  z.object({ kind: z.literal('delete'), ids }),
  z.object({ kind: z.literal('forget-deleted') }),
  z.object({ kind: z.literal('channel'), recordings: ids, channel: z.int().min(0) }),
  z.object({
    kind: z.literal('cells'),
    cells: z.array(z.object({ recording: z.string(), column: label, value: label })),
  }),
  z.object({ kind: z.literal('offset'), recording: z.string(), offsetSeconds: z.number() }),
  z.object({ kind: z.literal('remove-recording'), recording: z.string() }),
  z.object({ kind: z.literal('choose-labels'), labels: z.array(label) }),
  z.object({ kind: z.literal('settings'), settings: settingsSchema }),
  z.object({ kind: z.literal('design'), design: designSchema }),
]);

export type Edit = z.infer<typeof editSchema>;
export type Box = z.infer<typeof boxSchema>;

export function findRecording(project: Project, name: string): ProjectRecording {
  const recording = project.recordings.find((candidate) => candidate.name === name);
  if (!recording) throw new InputError(`${name} is not one of this project's recordings.`);
  return recording;
}

/** Keeps a box inside its recording. */
function fitBox(box: Box, recording: ProjectRecording): Box {
  const startSeconds = Math.max(0, box.startSeconds);
  const endSeconds = Math.min(secondsOf(recording), box.endSeconds);
  if (endSeconds <= startSeconds)
    throw new InputError(`A call must end after it starts, and lie inside ${recording.name}.`);
  const lowHz = box.lowHz === undefined ? undefined : Math.max(0, box.lowHz);
  const highHz = box.highHz === undefined ? undefined : Math.min(recording.info.sampleRate / 2, box.highHz);
  if (highHz !== undefined && highHz <= (lowHz ?? 0))
    throw new InputError("A call's high frequency must be above its low frequency.");
  return { startSeconds, endSeconds, lowHz, highHz };
}

/** Including, excluding or correcting a find answers for it, so later scores leave it alone. */
function changeCalls(project: Project, chosen: readonly string[], change: (call: ProjectCall) => object): Project {
  const wanted = new Set(chosen);
  const calls = project.calls.map((call) => (wanted.has(call.id) ? { ...call, ...change(call) } : call));
  const settled = calls.filter(
    (call, index) => wanted.has(call.id) && call.review && !(call.excluded && project.calls[index].excluded),
  );
  return answer({ ...project, calls }, new Set(settled.map(({ id }) => id)), ({ excluded }) => !excluded);
}

function addCall(project: Project, { recording, box, label }: Extract<Edit, { kind: 'add' }>): Project {
  const fitted = fitBox(box, findRecording(project, recording));
  const used = project.calls.filter(({ excluded }) => !excluded);
  const [level, ...others] = new Set(used.map(levelOf));
  const covariates = findingWriter(project.calls)(
    { covariates: {} },
    { call_level: others.length === 0 ? level : undefined },
  );
  const drawn = assignIds(
    [{ recording, ...fitted, label: label.trim(), covariates }],
    project.recordings,
    project.calls,
  );
  return addCalls(project, used.some((call) => found(call, 'song')) ? withSongs(drawn, songGapOf(used), used) : drawn);
}

function setChannel(project: Project, names: readonly string[], channel: number): Project {
  const wanted = new Set(names);
  const changed = project.recordings.filter(({ name, info }) => wanted.has(name) && channel < info.channels);
  if (changed.length === 0) throw new InputError(`There is no channel ${channel + 1} in those recordings.`);
  const changedNames = new Set(changed.map(({ name }) => name));
  const paths = new Set(changed.map(({ path }) => path));
  return {
    ...project,
    problems: project.problems.filter(({ about, file }) => about !== 'channel' || !paths.has(file)),
    recordings: project.recordings.map((old) => (changedNames.has(old.name) ? { ...old, channel } : old)),
    calls: project.calls.map((call) => (changedNames.has(call.recording) ? { ...call, channel: undefined } : call)),
  };
}

/** Moving a box right off its sound says that the sound is no call, as deleting it does. */
function moveCall(project: Project, id: string, box: Box): Project {
  const left = project.calls.filter((call) => call.id === id && !coincide(call, box));
  return changeCalls(rememberDeleted(project, left), [id], (call) =>
    fitBox(box, findRecording(project, call.recording)),
  );
}

function edited(project: Project, edit: Edit): Project {
  switch (edit.kind) {
    case 'add':
      return addCall(project, edit);
    case 'move':
      return moveCall(project, edit.id, edit.box);
    case 'split':
      return splitCall(
        changeCalls(project, [edit.id], () => ({})),
        edit.id,
        edit.atSeconds,
      );
    case 'merge':
      return mergeCalls(
        changeCalls(project, edit.ids, () => ({})),
        edit.ids,
      );
    case 'bring-back':
      return bringBack(project, edit.included);
    case 'label':
      return changeCalls(project, edit.ids, () => ({
        label: edit.label.trim(),
        labelledOn: edit.label.trim() ? edit.on : undefined,
      }));
    case 'contour':
      return changeCalls(project, [edit.id], () => ({ contour: edit.contour }));
    case 'exclude':
      return changeCalls(project, edit.ids, () => ({ excluded: edit.excluded || undefined }));
    case 'delete':
      return deleteCalls(project, edit.ids);
    case 'forget-deleted':
      return { ...project, deleted: undefined };
    case 'channel':
      return setChannel(project, edit.recordings, edit.channel);
    case 'cells':
      return setCells(project, edit.cells);
    case 'offset':
      return setOffset(project, findRecording(project, edit.recording), edit.offsetSeconds);
    case 'remove-recording':
      return {
        ...project,
        recordings: project.recordings.filter(({ name }) => name !== edit.recording),
        calls: project.calls.filter((call) => call.recording !== edit.recording),
        deleted: project.deleted?.filter((call) => call.recording !== edit.recording),
      };
    case 'choose-labels':
      return chooseLabels(project, edit.labels);
    case 'design':
      return { ...project, design: edit.design };
    case 'settings':
      checkSettings(edit.settings);
      return { ...project, settings: edit.settings };
  }
}

export function applyEdit(project: Project, edit: Edit): Project {
  const next = edited(project, edit);
  return edit.kind === 'choose-labels' ? next : keepChosen(project, next);
}

/** Completes "Undo …". */
export function describeEdit(edit: Edit): string {
  const names: Record<Edit['kind'], string> = {
    add: 'drawing a call',
    move: 'moving a call',
    split: 'cutting a call in two',
    merge: 'merging calls',
    'bring-back': edit.kind === 'bring-back' && edit.included ? 'including' : 'excluding',
    label: 'labelling',
    exclude: edit.kind === 'exclude' && edit.excluded ? 'excluding' : 'including',
    contour: 'correcting a contour',
    delete: 'deleting',
    'forget-deleted': 'forgetting the deleted calls',
    channel: 'changing the channel',
    cells: 'editing the sheet of recordings',
    offset: 'changing the time offset',
    'remove-recording': 'removing a recording',
    'choose-labels': 'choosing calls',
    settings: 'changing a setting',
    design: 'changing the design',
  };
  return names[edit.kind];
}
