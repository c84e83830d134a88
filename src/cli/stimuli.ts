import type { Command } from 'commander';
import { plural } from '../core/words.js';
import {
  DEFAULT_PRESENTATION as DEFAULTS,
  PERCENT_LIMIT,
  STIMULUS_LIMITS as LIMITS,
} from '../export/stimuli/options.js';
import { warn, withContext } from './context.js';
import { addPathOptions, listOf, pathOf, type PathFlags } from './export-options.js';
import { threadsOption, within } from './options.js';

interface StimuliFlags extends PathFlags {
  readonly out: string;
  readonly ids?: readonly string[];
  readonly notes?: readonly string[];
  readonly around?: number;
  readonly pitch?: readonly number[];
  readonly duration?: readonly number[];
  readonly controls: boolean;
  readonly level?: number;
  readonly ramp?: number;
  readonly spacing?: number;
  readonly repeats?: number;
  readonly seed?: number;
  readonly threads?: number;
}

async function stimuli(fit: string, inputs: string[], flags: StimuliFlags, command: Command): Promise<void> {
  const { ids, notes, around, controls, repeats, seed } = flags;
  const path = pathOf(flags, command);
  if (!ids && !path) command.error('error: give --ids, --path or both.');
  if (!ids && (notes || around || flags.pitch || flags.duration))
    command.error('error: --notes, --around, --pitch and --duration need --ids.');
  const changes = { pitchPercents: flags.pitch, durationPercents: flags.duration };
  const presentation = { levelDb: flags.level, rampSeconds: flags.ramp, spacingSeconds: flags.spacing, repeats, seed };
  const { analyse } = await import('../analysis/analyse.js');
  const { readRerun, rerunWarning } = await import('../export/rerun.js');
  const { checkStimuliFolder, exportStimuli } = await import('../export/stimuli/write.js');
  await withContext(flags.threads, async (context) => {
    await checkStimuliFolder(flags.out, context);
    const rerun = await readRerun(fit, inputs, context);
    const difference = rerunWarning(rerun, fit);
    if (difference) warn(`warning: ${difference}`);
    const needsSynthetic = around || ids?.some((id) => id.startsWith('synthetic-'));
    const analysis = await analyse(
      rerun.collection,
      { ...rerun.settings, ...(needsSynthetic ? {} : { synthetic: 0 }) },
      context,
    );
    const options = { ids, notes, around, path, ...changes, controls, ...presentation };
    const { count, warnings } = await exportStimuli(analysis, flags.out, options, context);
    for (const message of warnings) warn(`warning: ${message}`);
    warn(`Wrote ${plural(count, 'synthetic sound')} and a playlist to ${flags.out}. stimuli.csv says what each is.`);
  });
}

export function addStimuliCommand(program: Command): void {
  const percents = listOf(within(PERCENT_LIMIT));
  const command = program
    .command('stimuli')
    .description('make sounds for a playback experiment from the calls of a dataset')
    .argument('<FIT>', "the dataset's fit.json")
    .argument('[INPUT...]', 'where to look for recordings that have moved')
    .requiredOption('--out <DIR>', 'folder for the stimuli')
    .option('--ids <ID,...>', 'calls of calls.csv or synthetic.csv, or whole songs of songs.csv', listOf(String))
    .option('--notes <ID|TYPE,...>', 'the notes of those songs that are changed (default: all)', listOf(String))
    .option('--around <K>', 'also take this many of the synthetic calls around each real one', within(LIMITS.around))
    .option('--pitch <PERCENT,...>', 'also make each call higher by these, such as -10,10', percents)
    .option('--duration <PERCENT,...>', 'also make each call longer by these', percents);
  addPathOptions(command)
    .option('--no-controls', 'leave out the real calls put through the same decoder')
    .option(
      '--level <DB>',
      `every call's RMS level, from full scale (default: ${DEFAULTS.levelDb})`,
      within(LIMITS.levelDb),
    )
    .option('--ramp <SECONDS>', `the fade at each end (default: ${DEFAULTS.rampSeconds})`, within(LIMITS.rampSeconds))
    .option(
      '--spacing <SECONDS>',
      `silence after each call of the playlist (default: ${DEFAULTS.spacingSeconds})`,
      within(LIMITS.spacingSeconds),
    )
    .option(
      '--repeats <N>',
      `times that the playlist plays each (default: ${DEFAULTS.repeats})`,
      within(LIMITS.repeats),
    )
    .option('--seed <N>', `seed of the playlist's order (default: ${DEFAULTS.seed})`, within(LIMITS.seed))
    .addOption(threadsOption())
    .action(stimuli);
}
