import { execFileSync, execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { evenly, voiceAt, writeCalls } from '../support/calls.js';
import { scratch } from '../support/files.js';

const PROGRAM = `
import * as pipit from 'pipit';

const circle = (count: number, wobble: number): number[][] =>
  Array.from({ length: count }, (_, i) => [Math.cos, Math.sin].map((f) => (1 + wobble * Math.sin(i * i)) * f((2 * Math.PI * i) / count)));
const noisy = circle(120, 0.08);
const { denoised, interpolated, parts }: pipit.DenoisedPoints = await pipit.denoisePoints(noisy, { interpolate: 2 });
const error = (points: number[][]): number => pipit.geometricRmse(points, circle(5000, 0));

const set: pipit.CallSet = await pipit.analyseCalls(['recordings'], { synthetic: 1, threads: 1 });
const middle = await set.between(set.calls[0].id, set.calls[7].id, 0.5);
await set.writeDataset('dataset');
console.log(JSON.stringify({
  exports: Object.keys(pipit),
  dim: parts[0].dim,
  made: [interpolated.length, set.synthetic.length],
  gain: error(noisy) / error(denoised.map(({ point }) => point)),
  rate: (await middle.sound()).sampleRate,
  refused: await pipit.denoisePoints([[0, NaN]]).catch((reason) => reason instanceof pipit.InputError),
}));
`;

test('the packed library and command work outside the checkout, and the types check', () => {
  const folder = scratch();
  const run = (command) => execSync(command, { cwd: folder, encoding: 'utf8' }).trim();
  const tarball = run(`npm pack --silent --ignore-scripts "${resolve(import.meta.dirname, '../..')}"`);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(`npm install --silent --offline ./${tarball} && mkdir recordings`);
  writeCalls(
    evenly(8).map((position) => voiceAt(position / 3)),
    { folder: join(folder, 'recordings') },
  );
  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [compiler, '--strict', '--module', 'nodenext', 'program.ts'], {
    cwd: folder,
    stdio: 'inherit',
  });

  const { gain, ...result } = JSON.parse(run('node program.js'));
  expect(result).toEqual({
    exports: ['InputError', 'analyseCalls', 'denoisePoints', 'geometricRmse'],
    dim: 1,
    made: [240, 8],
    rate: 32_000,
    refused: true,
  });
  expect(gain).toBeGreaterThan(2);
  expect(JSON.parse(readFileSync(join(folder, 'dataset/fit.json'), 'utf8')).calls).toHaveLength(8);
  expect(JSON.parse(run('npx --offline pipit info recordings/0.wav --json'))[0].sample_rate).toBe(32_000);
});
