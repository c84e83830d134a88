// The recordings that gave no call to analyse. A table of who was heard needs them, for its zeros.
import type { ImportOptions } from '../collection/collect.js';
import type { Call, Collection, EmptyRecording } from '../collection/collection.js';
import { joinCovariates } from '../collection/covariates.js';
import { withNameColumns } from '../collection/name-columns.js';
import { InputError } from '../core/errors.js';
import { groupBy } from '../core/group.js';
import { joinable } from './merge.js';
import type { Project } from './project.js';

/** Those with none of the `chosen` calls. One that has other calls takes the covariates of the first. */
export function emptyRecordings(all: Pick<Project, 'recordings' | 'calls'>, chosen: readonly Call[]): EmptyRecording[] {
  const used = new Set(chosen.map(({ recording }) => recording));
  const others = joinable(all).calls.filter(({ recording }) => !used.has(recording));
  return [...groupBy(others, ({ recording }) => recording)].map(([name, [{ covariates }]]) => ({ name, covariates }));
}

/** The same for imported files, with what their names and the sheets say of them. */
export async function emptyAmongImported(
  { recordings, calls, passedOver = [] }: Collection,
  options: ImportOptions,
): Promise<EmptyRecording[]> {
  let all = withNameColumns(joinable({ recordings, calls: [...calls, ...passedOver] }), options.fromNames);
  for (const sheet of options.covariates ?? [])
    all = await joinCovariates(all, sheet, options).catch((error: unknown) => {
      // The import read it without fault, so it is a sheet of single calls that have since been split or joined.
      if (error instanceof InputError) return all;
      throw error;
    });
  return emptyRecordings(all, calls);
}
