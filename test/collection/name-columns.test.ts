import { join } from 'node:path';
import { expect, test } from 'vitest';
import { previewJoin } from '../../src/collection/join-preview.js';
import { gatherCalls } from '../../src/detection/gather.js';
import { inline } from '../support/calls.js';
import { scratch } from '../support/files.js';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';

const sound = wav([addSweep(noise(32_000, 0.002), 16_000, 1, {})], { rate: 16_000 });
const table = 'file,start_s,end_s\nnorth/B07_1.wav,1,1.1\nsouth/K3_1.wav,1,1.1\n';

test.each([
  ['detected', {}],
  ['marked', { 'in/calls.csv': table }],
])('%s calls get columns from names, and then a sheet by a chosen column', async (_, more) => {
  const folder = writeFiles(scratch(), {
    ...{ 'in/north/B07_1.wav': sound, 'in/south/K3_1.wav': sound, ...more },
    'birds.csv': 'id,colours,mass\n1,K3,17\n2,B07,19\n',
  });
  const options = {
    inputs: [join(folder, 'in')],
    covariates: [join(folder, 'birds.csv')],
    fromNames: [
      ['individual', 'K3'],
      ['site', 'north'],
    ],
  };
  await expect(gatherCalls(options, inline)).rejects.toThrow('Its column “colours” fits their individual');
  const { calls, problems } = await gatherCalls({ ...options, joinColumn: 'colours' }, inline);
  expect(calls.map(({ covariates }) => covariates)).toMatchObject([
    { individual: 'B07', site: 'north', mass: '19' },
    { individual: 'K3', site: 'south', mass: '17' },
  ]);
  expect(problems.map(({ message }) => message)).toContain(
    'The names give individual 2 values: “B07” from north/B07_1.wav, “K3” from south/K3_1.wav.',
  );
});

test.each([
  'nr;colours;mass\n1;K3;17,5\n2;Z9;19,25\n',
  'Ringed in May\nnr\tcolours\tmass\n1\tK3\t17.5\n2\tZ9\t19.25\n',
])('a sheet whose header says nothing is previewed by what it holds: %j', async (sheet) => {
  const folder = writeFiles(scratch(), {
    'in/north/B07_1.wav': sound,
    'in/south/K3_1.wav': sound,
    'in/calls.csv': table,
    'birds.csv': sheet,
  });
  const collection = await gatherCalls({ inputs: [join(folder, 'in')], fromNames: [['individual', 'K3']] }, inline);
  expect(await previewJoin(collection, join(folder, 'birds.csv'), {})).toMatchObject({
    names: ['nr', 'colours', 'mass'],
    join: { joinColumn: 'colours', joinTo: 'individual' },
    matchedRows: 1,
    missed: ['north/B07_1.wav'],
  });
});
