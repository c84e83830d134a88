#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../core/errors.js';
import { VERSION } from '../core/version.js';
import { restartUnderLimit } from './address-space.js';
import { addConvertCommand } from './convert.js';
import { addDenoiseCommand } from './denoise.js';
import { addDetectCommand } from './detect.js';
import { addInfoCommand } from './info.js';
import { addOpenCommand } from './open.js';
import { addRerunCommand } from './rerun.js';
import { addRunCommand } from './run.js';
import { addServeCommand } from './serve.js';
import { addStimuliCommand } from './stimuli.js';

const program = new Command('pipit').description('See, hear and test how bird calls vary.').version(VERSION);
program.exitOverride().showHelpAfterError('(add --help for the options)');

// Each command imports its work when it runs, so that none pays for loading another's.
addOpenCommand(program);
addServeCommand(program);
addRunCommand(program);
addRerunCommand(program);
addStimuliCommand(program);
addDenoiseCommand(program);
addDetectCommand(program);
addConvertCommand(program);
addInfoCommand(program);

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Error && error.name === 'AbortError') {
    console.error('pipit: cancelled.');
    process.exitCode = 130;
  } else {
    console.error(`pipit: ${messageOf(error)}`);
    if (process.env.PIPIT_DEBUG && !(error instanceof InputError)) console.error(error);
    process.exitCode = 1;
  }
}

if (!restartUnderLimit()) program.parseAsync().catch(fail);
