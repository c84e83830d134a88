import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { z } from 'zod';
import type { AnalysisSettings } from '../analysis/analysis.js';
import { FIRST_REVISIONS, REVISIONS, type Revisions } from '../analysis/common/revisions.js';
import { drawnContourSchema } from '../analysis/contours/schema.js';
import { settingsSchema } from '../analysis/settings-schema.js';
import { DISTANCES } from '../analysis/similarity/names.js';
import { withAudio } from '../audio/open.js';
import type { Collection, Recording } from '../collection/collection.js';
import { findFiles } from '../collection/find-files.js';
import { explainFileError, InputError, messageOf } from '../core/errors.js';
import { hashFiles } from '../core/hash.js';
import { mapConcurrently, type Context } from '../core/tasks.js';
import { VERSION } from '../core/version.js';
import { designSchema } from '../statistics/design/schema.js';
import type { ExportOptions } from './dataset.js';
import { FIT_FORMAT } from './fit-record.js';
import { OUTPUTS } from './outputs.js';

const optionalNumber = z.number().optional();
const names = z.array(z.string()).optional();
const isCovariates = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && Object.values(value).every((cell) => typeof cell === 'string');

const call = z.object({
  id: z.string().regex(/^\w[\w.-]*$/),
  recording: z.string(),
  startSeconds: z.number(),
  endSeconds: z.number(),
  lowHz: optionalNumber,
  highHz: optionalNumber,
  channel: z.int().optional(),
  label: z.string(),
  labelledOn: z.enum(['map', 'types']).optional(),
  sortedAs: z.string().optional(),
  contour: drawnContourSchema.optional(),
  covariates: z.custom<Record<string, string>>(isCovariates),
});

const record = z.object({
  version: z.string(),
  revisions: z.object({ overview: z.number(), denoising: z.number(), synthesis: z.number() }).default(FIRST_REVISIONS),
  grown: z.boolean().optional(),
  given: settingsSchema,
  export: z
    .object({
      callIds: names,
      leftOut: names,
      compare: names,
      predict: names,
      predictFrom: z.string().optional(),
      write: z.array(z.enum(OUTPUTS)).optional(),
      matrices: z.array(z.enum(DISTANCES)).optional(),
      withinType: z.string().optional(),
      ...designSchema.shape,
      path: z
        .object({ from: z.string(), to: z.string(), steps: optionalNumber, acrossParts: z.boolean().optional() })
        .optional(),
    })
    .loose(),
  inputs: z.array(z.object({ name: z.string(), path: z.string(), channel: z.int(), sha256: z.string() })),
  calls: z.array(call),
  otherMarks: z.array(call.pick({ recording: true, startSeconds: true, endSeconds: true })).optional(),
  origin: z.custom<Collection['origin']>((value) => typeof value === 'object').optional(),
  problems: z.array(
    z.object({
      file: z.string(),
      row: optionalNumber,
      severity: z.enum(['skipped', 'warning', 'note']),
      message: z.string(),
      about: z.literal('channel').optional(),
    }),
  ),
});

type FitRecord = z.infer<typeof record>;

export async function readRecord(path: string): Promise<FitRecord> {
  let json: { format?: unknown } | null;
  try {
    json = JSON.parse((await readFile(path, 'utf8')).replace(/^\uFEFF/, '')) as typeof json;
  } catch (error) {
    throw error instanceof SyntaxError
      ? new InputError(`${path}: this is not JSON (${messageOf(error)}).`)
      : explainFileError(path, error);
  }
  if (typeof json?.format === 'number' && json.format > FIT_FORMAT)
    throw new InputError(`${path}: a newer Pipit wrote this (format ${json.format}). Update Pipit to rerun it.`);
  const { data, error } = record.safeParse(json);
  if (data) return data;
  const { path: place, message } = error.issues[0];
  throw new InputError(
    `${path}: this is not a fit.json from "pipit run" (at ${place.join('.') || 'the top'}: ${message}).`,
  );
}

/** The recording where it was, or else a file of the same name and contents among the candidates. */
export async function findRecording(
  input: FitRecord['inputs'][number],
  candidates: readonly string[],
  context: Context,
): Promise<Recording> {
  const paths = [...candidates.filter((path) => basename(path) === input.name.split('/').at(-1)), input.path].filter(
    existsSync,
  );
  for (const path of paths)
    if ((await hashFiles([path], context))[0] === input.sha256)
      return {
        name: input.name,
        path: resolve(path),
        channel: input.channel,
        info: await withAudio(path, async ({ info }) => info),
      };
  throw new InputError(
    paths.length > 0
      ? `${paths[0]}: the contents have changed since the analysis, so it would not give the same result.`
      : `${input.path}: there is no such file. If the recordings have moved, name their folder after fit.json.`,
  );
}

export interface Rerun {
  /** The version of Pipit that made the record. */
  readonly version: string;
  readonly revisions: Revisions;
  /** Whether it is of a project that recordings were added to. */
  readonly grown?: boolean;
  readonly collection: Collection;
  readonly settings: AnalysisSettings;
  readonly options: ExportOptions;
}

/** What a fit.json asks for. Recordings that have moved are looked for in `folders`. */
export async function readRerun(path: string, folders: readonly string[], context: Context): Promise<Rerun> {
  const {
    version,
    revisions,
    grown,
    given,
    inputs,
    calls,
    problems,
    otherMarks,
    origin,
    export: options,
  } = await readRecord(path);
  const candidates = folders.length > 0 ? (await findFiles(folders, context.signal)).recordings : [];
  const recordings = await mapConcurrently(
    inputs,
    (input) => findRecording(input, candidates, context),
    context,
    'Checking the recordings',
  );
  return {
    version,
    revisions,
    grown,
    collection: { recordings, calls, problems, otherMarks, origin },
    settings: given,
    options,
  };
}

/** Says how this release's dataset will differ from the one that a record describes, if it may. */
export function rerunWarning(
  { version, revisions, grown }: Pick<Rerun, 'version' | 'revisions' | 'grown'>,
  path: string,
): string | undefined {
  const made = `Pipit ${version} made ${path}, and this is ${VERSION}`;
  if (grown)
    return `${path} is of a project that recordings were added to, and a rerun analyses them all at once. The map, the types and their names, and so the other results, may differ.`;
  if (revisions.overview !== REVISIONS.overview)
    return `${made}, which analyses calls differently. The scores may differ, and the denoised and synthetic calls will.`;
  if (revisions.denoising !== REVISIONS.denoising)
    return `${made}, which denoises differently. The denoised and synthetic calls will not sound as they did.`;
  if (revisions.synthesis !== REVISIONS.synthesis)
    return `${made}, which makes synthetic calls differently. They will not sound as they did, even under the same ids.`;
  return version === VERSION ? undefined : `${made}, so the results may differ.`;
}
