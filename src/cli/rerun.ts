import type { Command } from 'commander';
import { warmUpTask } from '../analysis/warm-up.js';
import { warn, withContext } from './context.js';
import { startEngine } from './engine.js';
import { threadsOption } from './options.js';

export function addRerunCommand(program: Command): void {
  program
    .command('rerun')
    .description('make a dataset again from its fit.json')
    .argument('<FIT>', "the dataset's fit.json")
    .argument('[INPUT...]', 'where to look for recordings that have moved')
    .requiredOption('--out <DIR>', 'folder for the dataset')
    .addOption(threadsOption())
    .action(async (path: string, inputs: string[], flags: { out: string; threads?: number }) => {
      const { makeDataset } = await import('./make-dataset.js');
      const { readRerun, rerunWarning } = await import('../export/rerun.js');
      await withContext(flags.threads, async (context) => {
        startEngine(context.runner, warmUpTask);
        const rerun = await readRerun(path, inputs, context);
        const difference = rerunWarning(rerun, path);
        if (difference) warn(`warning: ${difference}`);
        await makeDataset(rerun, flags.out, context);
      });
    });
}
