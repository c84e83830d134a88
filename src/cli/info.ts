import type { Command } from 'commander';
import type { Recording } from '../collection/collection.js';
import { inlineRunner } from '../core/tasks.js';
import { plural } from '../core/words.js';
import { printProblems } from './context.js';

const NUMERIC_METADATA = /^(latitude|longitude|elevation_m|(recorder_)?temperature_c|humidity_percent|time_expansion)$/;

function toJson(file: string, { info }: Recording): object {
  const { format, sampleRate, channels, frames, warnings } = info;
  const metadata = Object.entries(info.metadata).map(([name, value]) => [
    name,
    NUMERIC_METADATA.test(name) ? Number(value) : value,
  ]);
  return {
    file,
    sample_rate: sampleRate,
    channels,
    frames,
    duration_s: frames / sampleRate,
    format,
    ...Object.fromEntries(metadata),
    warnings,
  };
}

function toText(file: string, { info }: Recording): string {
  const summary = `${info.format}, ${info.sampleRate} Hz, ${plural(info.channels, 'channel')}, ${(info.frames / info.sampleRate).toFixed(3)} s`;
  const lines = [`${file}: ${summary}`, ...Object.entries(info.metadata).map(([name, value]) => `  ${name}: ${value}`)];
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

async function info(inputs: string[], { json }: { json?: boolean }): Promise<void> {
  const { describeRecordings } = await import('../collection/describe.js');
  const { described, problems } = await describeRecordings(inputs, { runner: inlineRunner });
  printProblems(problems);
  if (json)
    console.log(
      JSON.stringify(
        described.map(({ file, recording }) => toJson(file, recording)),
        undefined,
        2,
      ),
    );
  else for (const { file, recording } of described) console.log(toText(file, recording));
}

export function addInfoCommand(program: Command): void {
  program
    .command('info')
    .description('show the length, rate and recorder metadata of recordings')
    .argument('<FILE...>', 'recordings, or folders of them')
    .option('--json', 'print an array with an object for each recording')
    .action(info);
}
