import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { AnalysisSettings } from '../analysis/analysis.js';
import { DISTANCES, type Distance } from '../analysis/similarity/names.js';
import { warmUpTask } from '../analysis/warm-up.js';
import type { Output } from '../export/outputs.js';
import { withContext } from './context.js';
import { addDesignOptions, questionsOf, type DesignFlags } from './design-options.js';
import { startEngine } from './engine.js';
import { addPathOptions, pathOf, writeOption, type PathFlags } from './export-options.js';
import { addImportOptions, collectCalls, gatherOptions, type ImportFlags } from './import-options.js';
import { leaveOutOption, type Flag } from './leave-out.js';
import { seedOption, setting, threadsOption } from './options.js';
import { tableOptions } from './table-options.js';

interface RunFlags extends ImportFlags, DesignFlags, PathFlags, AnalysisSettings {
  readonly out: string;
  readonly window?: number;
  readonly hop?: number;
  readonly length?: number;
  readonly matrix?: readonly Distance[];
  readonly predict?: readonly string[];
  readonly predictFrom?: string;
  readonly write?: readonly Output[];
  readonly leaveOut?: readonly Flag[];
  readonly threads?: number;
}

function moreDistances(text: string, earlier: Distance[] = []): Distance[] {
  const distance = DISTANCES.find((name) => name === text);
  if (!distance) throw new InvalidArgumentError(`Allowed choices are ${DISTANCES.join(', ')}.`);
  return [...earlier, distance];
}

function settingsOf(flags: RunFlags): AnalysisSettings {
  const { method, lowHz, highHz, components, dim, epsilon, delta, rounds, synthetic, seed, types } = flags;
  const grid = { windowSeconds: flags.window, hopSeconds: flags.hop, lowHz, highHz, lengthSeconds: flags.length };
  return {
    method,
    ...grid,
    components,
    dim,
    epsilon,
    delta,
    rounds,
    // There is no use in making what will not be written.
    synthetic: synthetic ?? (flags.write?.includes('synthetic') === false ? 0 : undefined),
    prior: flags.prior && undefined,
    thoroughness: flags.thoroughness,
    types,
    distance: flags.distance,
    seed,
  };
}

async function run(inputs: string[], flags: RunFlags, command: Command): Promise<void> {
  if ((flags.lowHz ?? 0) >= (flags.highHz ?? Infinity)) command.error('error: --low-hz must be below --high-hz.');
  if (flags.predictFrom !== undefined && !flags.predict) command.error('error: --predict-from needs --predict.');
  const [{ write, predict }, path] = [flags, pathOf(flags, command)];
  const predictFrom = flags.predictFrom === undefined ? undefined : resolve(flags.predictFrom);
  await withContext(flags.threads, async (context) => {
    startEngine(context.runner, warmUpTask);
    const { makeDataset } = await import('./make-dataset.js');
    const found = await collectCalls(inputs, flags, context);
    const { label, covariates, offset, tighten, split, join } = flags;
    const reading = { tables: found.tables, ...tableOptions(flags) };
    const origin = { ...reading, label, covariates, offset, tighten, split, join, detection: found.detection };
    const { emptyAmongImported } = await import('../project/empty-recordings.js');
    const emptyRecordings = predict && (await emptyAmongImported(found, gatherOptions(inputs, flags)));
    const collection = { ...found, origin: { ...origin, emptyRecordings } };
    await makeDataset(
      {
        collection,
        settings: settingsOf(flags),
        options: { matrices: flags.matrix, ...questionsOf(flags), predict, predictFrom, path, write },
      },
      flags.out,
      context,
      flags.leaveOut,
    );
  });
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('denoise a collection of calls, make synthetic ones, and write a dataset')
    .argument('<INPUT...>', 'recordings, or folders of them')
    .requiredOption('--out <DIR>', 'folder for the dataset');
  addDesignOptions(addImportOptions(command))
    .option(
      '--predict <COLUMN>',
      'learn from the calls that have a value in this column, and name the rest; repeat for several',
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .option('--predict-from <EARLIER>', 'learn from the named calls of this project or dataset too')
    .option('--synthetic <K>', 'synthetic calls around each call (default: 10)', setting('synthetic'))
    .addOption(writeOption());
  addPathOptions(command)
    .option(
      '--types <N>',
      'sort the calls into this many types, or "labels" to take each label as one (default: as many as are found)',
      (text) => (text === 'labels' ? text : setting('types')(text)),
    )
    .addOption(
      new Option(
        '--distance <NAME>',
        'what the neighbour map, the types and the tests compare calls by (default: spectrogram)',
      ).choices(DISTANCES),
    )
    .option(
      '--matrix <NAME>',
      'also write the distance between every two calls, by one of those; repeat for several',
      moreDistances,
    )
    .option(
      '--thoroughness <T>',
      'denoising, from 0 for gentle to 1 for thorough (default: 0.5)',
      setting('thoroughness'),
    )
    .addOption(leaveOutOption())
    .addOption(seedOption())
    .addOption(threadsOption())
    .optionsGroup('Advanced (whatever is left out is chosen from the calls):')
    .addOption(
      new Option('--method <NAME>', 'auto, or paper for MrGap as published (default: auto)').choices(['auto', 'paper']),
    )
    .option('--window <SECONDS>', "the spectrogram's window", setting('windowSeconds'))
    .option('--hop <SECONDS>', 'time between its frames', setting('hopSeconds'))
    .option('--length <SECONDS>', 'the time it spans', setting('lengthSeconds'))
    .option('--low-hz <HZ>', 'its lowest frequency', setting('lowHz'))
    .option('--high-hz <HZ>', 'its highest frequency', setting('highHz'))
    .option('--components <N>', 'principal components to keep', setting('components'))
    .option('--dim <D>', "the manifold's dimension", setting('dim'))
    .option('--epsilon <E>', "radius that gives each chart's plane", setting('epsilon'))
    .option('--delta <R>', 'radius that each chart is regressed on', setting('delta'))
    .option('--rounds <N>', 'rounds of denoising on the manifold', setting('rounds'))
    .option('--no-prior', 'denoise each call alone, without drawing on similar calls')
    .action(run);
}
