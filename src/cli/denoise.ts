import { InvalidArgumentError, Option, type Command } from 'commander';
import type { GpParameters, ManifoldOptions } from '../manifold/types.js';
import { seedOption, setting, threadsOption, wholeNumber } from './options.js';

export interface DenoiseFlags extends ManifoldOptions {
  readonly out: string;
  readonly interpolate: number;
  readonly threads?: number;
}

function addGp(text: string, earlier: readonly GpParameters[] = []): GpParameters[] {
  const values = text.split(',').map(Number);
  if (values.length !== 3 || !values.every((value) => value > 0 && Number.isFinite(value)))
    throw new InvalidArgumentError('Give three numbers above 0, such as 0.05,1,0.0015.');
  const [amplitude, rho, noiseVariance] = values;
  return [...earlier, { amplitude, rho, noiseVariance }];
}

export function addDenoiseCommand(program: Command): void {
  program
    .command('denoise')
    .description('fit a manifold to any noisy points, move them onto it, and make new points on it')
    .argument('<POINTS>', 'a CSV or .npy file with one point in each row')
    .requiredOption('--out <DIR>', 'folder for the results')
    .addOption(
      new Option('--method <NAME>', 'auto, or paper for MrGap as published (default: auto)').choices(['auto', 'paper']),
    )
    .option('--dim <D>', "the manifold's dimension (default: from the data)", setting('dim'))
    .addOption(
      new Option(
        '--dim-from <WHERE>',
        'read the dimension directly, or after a diffusion map (default: directly if that is clear)',
      )
        .choices(['direct', 'diffusion'])
        .conflicts('dim'),
    )
    .option('--epsilon <E>', "radius that gives each chart's plane (default: from the data)", setting('epsilon'))
    .option('--delta <R>', 'radius that each chart is regressed on (default: from the data)', setting('delta'))
    .option('--rounds <N>', 'rounds of denoising (default: from the data)', setting('rounds'))
    .option(
      '--gp <A,RHO,VARIANCE>',
      "with --method paper, fixes one round's parameters; give it once for each round",
      addGp,
    )
    .option('--interpolate <K>', 'new points to make around each point', wholeNumber(0, 10_000), 0)
    .addOption(seedOption())
    .addOption(threadsOption())
    .action(async (path: string, flags: DenoiseFlags, command: Command) => {
      if (flags.gp && flags.method !== 'paper') command.error('error: --gp needs --method paper.');
      if (flags.gp && flags.gp.length > (flags.rounds ?? Infinity))
        command.error('error: --gp is given more times than there are --rounds.');
      await (await import('./denoise-points.js')).denoisePoints(path, flags);
    });
}
