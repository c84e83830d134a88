import type { Command } from 'commander';

export function addDenoiseCommand(program: Command): void {
  program.command('denoise');
}
