import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Analysis } from '../analysis/analysis.js';
import { restAfter } from '../analysis/common/memory.js';
import { contoursOf } from '../analysis/contours/all.js';
import { madeCalls } from '../analysis/made-calls.js';
import { checkMatrixSize } from '../analysis/similarity/matrix.js';
import type { Distance } from '../analysis/similarity/names.js';
import type { Recording } from '../collection/collection.js';
import { identityOf } from '../collection/match-files.js';
import { InputError } from '../core/errors.js';
import { realPath } from '../core/files.js';
import type { Context } from '../core/tasks.js';
import { selectRows } from '../numerics/matrix.js';
import { encodeNpy } from '../numerics/npy.js';
import { additionsFor, sungIn } from '../statistics/pitch-and-songs.js';
import { nameCalls } from '../statistics/naming/name-calls.js';
import type { Naming } from '../statistics/naming/types.js';
import { picked } from '../statistics/sample.js';
import { contourColumns, saveContours, saveDistances } from './contour-files.js';
import { enquiryFor, findingsOf, needsMatching, type Findings, type Questions } from './findings.js';
import { fitRecord } from './fit-record.js';
import { writeMedia, type Measured } from './media.js';
import { namingColumns, namingRecord, saveNamingFiles } from './naming-files.js';
import { checkOutputFolder, writeOutputFolder } from './output-folder.js';
import { outputsOf, type Output } from './outputs.js';
import { pathSteps, type PathOptions } from './path.js';
import { writeReport } from './report/write.js';
import { save } from './save.js';
import { saveSongFiles } from './song-files.js';
import { statisticsRecord, testedTable } from './statistics-files.js';
import { pathTable, syntheticTable } from './synthetic-tables.js';
import { callsTable } from './tables.js';
import { typeColumns } from './type-columns.js';

export interface ExportOptions extends Questions {
  /** The calls to export, with the synthetic calls made around them. Default: all. */
  readonly callIds?: readonly string[];
  /** For the record: the flags, such as `overlapped`, by which `callIds` left calls out. */
  readonly leftOut?: readonly string[];
  /** Distances to write as matrices, in `distances/`. Default: only the one in use, unless that is the usual one. */
  readonly matrices?: readonly Distance[];
  /** A path of synthetic calls between two real ones. Default: none. */
  readonly path?: PathOptions;
  /** Columns of groups to predict for the calls that lack a value. Default: none. */
  readonly predict?: readonly string[];
  /** For the record: the earlier project or dataset whose named calls were learnt from too. */
  readonly predictFrom?: string;
  /** What to write. A path and the matrices are written whenever they are asked for. Default: everything. */
  readonly write?: readonly Output[];
}

/** Fails at once if the folder holds someone else's file where a dataset would go, or the recordings that it is made from. */
export async function checkDatasetFolder(
  folder: string,
  recordings: readonly Recording[],
  context: Context,
): Promise<void> {
  const real = (path: string): string => (existsSync(path) ? realPath(path) : resolve(path));
  const replaced = ['original', 'denoised', 'synthetic', 'path'].map((name) => real(join(folder, 'audio', name)));
  const inside = recordings.find(({ path }) => replaced.includes(real(dirname(path))));
  if (inside)
    throw new InputError(
      `${inside.path} is one of the recordings, and a dataset in ${folder} would replace it. Choose another folder.`,
    );
  if (existsSync(join(folder, 'stimuli.json')))
    throw new InputError(
      `${folder} holds playback stimuli, and a dataset there would replace them. Choose another folder.`,
    );
  const blocked = ['audio', 'figures', 'contact-sheets', 'distances']
    .map((name) => join(folder, name))
    .find(identityOf);
  if (blocked)
    throw new InputError(`${blocked} is a file, where a dataset has a folder. Move it, or choose another folder.`);
  return checkOutputFolder(
    folder,
    [
      'calls.csv',
      'contours.csv',
      'synthetic.csv',
      'spectrograms.npz',
      'scores.npy',
      'fit.json',
      'statistics.json',
      'report.html',
    ],
    context,
  );
}

function chosenIndices({ calls }: Analysis, callIds: readonly string[] | undefined): number[] {
  const wanted = callIds && new Set(callIds);
  const indices = [...calls.keys()].filter((index) => !wanted || wanted.has(calls[index].call.id));
  if (indices.length === 0)
    throw new InputError('None of the chosen calls is in the analysis, so there is nothing to export.');
  return indices;
}

const json = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`;

/** Writes the dataset, and gives what its statistics found. `named` holds the predictions, if they have been made. */
export async function exportDataset(
  analysis: Analysis,
  folder: string,
  options: ExportOptions,
  context: Context,
  named?: readonly Naming[],
): Promise<Findings> {
  const write = outputsOf(options.write);
  const indices = chosenIndices(analysis, options.callIds);
  const calls = indices.map((index) => analysis.calls[index]);
  const synthetic = madeCalls(analysis, write.has('synthetic') ? indices : []);
  const enquiry = enquiryFor(analysis, options, indices);
  for (const distance of options.matrices ?? []) checkMatrixSize(indices.length, distance);
  await checkDatasetFolder(folder, analysis.recordings, context);
  const rest = (): Promise<void> => restAfter(calls, context);
  await rest();
  const namings =
    named ??
    (await Promise.all([...new Set(options.predict)].map((column) => nameCalls(analysis, column, options, context))));
  const allContours = await contoursOf(analysis.calls, analysis.grid, context);
  const contours = picked(allContours, indices);
  const additions = additionsFor(
    analysis,
    allContours,
    picked(enquiry.scope.members, enquiry.indices),
    options.withinType !== undefined,
    enquiry.study.bird,
  );
  const path = options.path && (await pathSteps(analysis, options.path, context));
  // Matching backgrounds is long work with a progress of its own. Without it, the statistics can wait for the measurements.
  let findings = needsMatching(enquiry) ? await findingsOf(enquiry, undefined, additions, context) : undefined;
  await writeOutputFolder(
    folder,
    async (staging) => {
      const report = async (measurements: Measured['original']): Promise<void> => {
        findings ??= await findingsOf(enquiry, measurements, additions, context);
        if (write.has('report'))
          await writeReport(
            {
              analysis,
              indices,
              syntheticCount: synthetic.length,
              leftOut: options.leftOut,
              ...findings,
              namings,
            },
            staging,
            context,
          );
        if (!write.has('tables')) return;
        save(staging, 'scores.npy', encodeNpy(selectRows(analysis.scores, indices)));
        save(staging, 'statistics.json', json({ ...statisticsRecord(findings), ...namingRecord(namings) }));
        const tested = testedTable(findings);
        if (tested) save(staging, 'tested.csv', tested);
      };
      const measured = await writeMedia(analysis, { indices, synthetic, path, write }, staging, context, report);
      await rest();
      if (write.has('tables')) {
        save(
          staging,
          'calls.csv',
          callsTable(calls, measured, analysis.recordings, [
            ...typeColumns(analysis),
            ...contourColumns(contours),
            ...namings.flatMap((naming) => namingColumns(naming, indices)),
          ]),
        );
        saveNamingFiles(namings, analysis, { indices, visit: options.visit }, staging);
        saveContours(analysis, { indices, contours }, staging);
        saveSongFiles(sungIn(analysis, indices, enquiry.study.bird), findings as Findings, staging);
      }
      await saveDistances(analysis, { indices, contours }, options.matrices ?? [], staging, context);
      if (write.has('synthetic')) save(staging, 'synthetic.csv', syntheticTable(analysis, synthetic, measured));
      if (path) save(staging, 'path.csv', pathTable(analysis, path, measured));
      save(staging, 'fit.json', json(fitRecord(analysis, options)));
      context.signal?.throwIfAborted();
    },
    context,
  );
  return findings as Findings;
}
