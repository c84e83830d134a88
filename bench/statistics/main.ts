// The statistics of docs/figures.md. Name parts to run only those: `npm run bench:statistics -- size intervals`.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Comparison, Verdict } from '../../src/statistics/types.js';
import { amongSites, callsOf, compareSites, soundAt, type Site, type Trial } from './backgrounds.js';
import { compareInWood, compareRanges, songsAtRanges } from './distances.js';
import { compareBy, DESIGNS, simulate } from './simulate.js';
import { coverage, rejectionRate, TESTS } from './size.js';
import { shareDiffering, STUDIES } from './verdicts.js';

const SHARED = '../shared';
const OVENBIRD = `${SHARED}/recordings/ovenbird`;
const RUNS = 400;

function ovenbird(): void {
  if (!existsSync(OVENBIRD)) return console.log(`${OVENBIRD} is absent: skipping the ovenbirds.`);
  const out = mkdtempSync(join(tmpdir(), 'pipit-bench-'));
  try {
    const columns = ['individual', 'site'].flatMap((column) => ['--compare', column]);
    const run = ['run', `${OVENBIRD}/audio`, '--calls', `${OVENBIRD}/calls.csv`, '--out', out];
    // Denoising and synthesis change no statistic, so they are kept short.
    const quick = ['--synthetic', '0', '--no-prior'];
    execFileSync(process.execPath, ['dist/cli.js', ...run, ...quick, ...columns], { stdio: 'inherit' });
    const { accuracy, balancedAccuracy } = JSON.parse(readFileSync(join(out, 'statistics.json'), 'utf8')).classification
      .individual;
    console.log({ accuracy, balancedAccuracy });
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** The designs that the yardstick does not have. */
async function backgrounds(): Promise<void> {
  if (!existsSync(SHARED)) return console.log(`${SHARED} is absent: skipping the backgrounds.`);
  const calls = await callsOf(`${SHARED}/recordings/bengalese-finch`, 'c');
  const sites: Site[] = [];
  for (const name of ['birds', 'rain', 'city', 'crickets', 'songmeter', 'tropical-chorus'])
    sites.push({ background: await soundAt(`${SHARED}/backgrounds/${name}.flac`, 0, 60), snrDb: 5 });
  const [birds, rain, city] = sites;
  const trials: Record<string, Omit<Trial, 'calls'> & { runs?: number }> = {
    'a quarter against the rest': { siteAt: amongSites([birds, rain], [0.25, 0.75]), runs: 32 },
    'six sites': { siteAt: amongSites(sites) },
    'a covariate': { siteAt: (share) => ({ ...city, snrDb: 20 * share - 5, name: Math.exp(3 * share).toFixed(3) }) },
    'recordings away': { siteAt: amongSites([birds, rain]), away: true },
  };
  for (const [name, { runs = 8, ...trial }] of Object.entries(trials)) {
    const said = [0, 0];
    for (let seed = 0; seed < runs; seed++) {
      const found = await compareSites({ calls, ...trial }, seed);
      if (found.kind === 'untestable') throw new Error(found.warnings[0]);
      [found, found.backgroundsMatched].forEach((tests, i) => (said[i] += Number((tests?.permanova.p ?? 1) <= 0.05)));
    }
    console.log(`${name}: of ${runs} runs, ${said[0]} differ as recorded and ${said[1]} with backgrounds matched`);
  }
}

const percents = (shares: readonly number[]): string => shares.map((share) => (100 * share).toFixed(1)).join(' / ');

function size(): void {
  console.log(`Percent of ${RUNS} runs rejected, where birds differ as much as calls / 0.3 times as much`);
  console.log(['test', ...Object.keys(DESIGNS)].join(' | '));
  for (const test of Object.keys(TESTS) as (keyof typeof TESTS)[]) {
    const rates = Object.values(DESIGNS).map((layout) =>
      [1, 0.3].map((spread) => rejectionRate(test, layout, RUNS, spread)),
    );
    console.log([test, ...rates.map(percents)].join(' | '));
  }
}

function verdicts(): void {
  const birds = [3, 5, 6, 8, 12];
  console.log(`Percent said to differ: of ${RUNS} runs with no effect / of ${RUNS / 4} with an effect of 2`);
  console.log(['birds', ...birds].join(' | '));
  for (const [name, study] of Object.entries(STUDIES)) {
    const shares = birds.map((count) => [
      shareDiffering(study, count, 0, RUNS),
      shareDiffering(study, count, 2, RUNS / 4),
    ]);
    console.log([name, ...shares.map(percents)].join(' | '));
  }
}

async function tally(name: string, runs: number, run: (seed: number) => Promise<Comparison>): Promise<void> {
  const said: Verdict[] = [];
  for (let seed = 0; seed < runs; seed++) said.push((await run(seed)).verdict);
  console.log(`${name}: ${said.filter((verdict) => verdict === 'differ').length} of ${runs} differ`);
}

/** Birds and species that the yardstick does not have. */
async function distances(): Promise<void> {
  if (!existsSync(SHARED)) return console.log(`${SHARED} is absent: skipping the distances.`);
  for (const bird of [19, 22, 23, 24, 25, 26, 27, 34, 35, 37, 39]) {
    const songs = await songsAtRanges(`${SHARED}/recordings/ovenbird-ranges`, `oven${bird}`);
    for (const shift of [0, 6])
      await tally(`oven${bird}, ${shift}% higher`, 1, (seed) => compareRanges(songs, { shift }, seed));
  }
  const background = await soundAt(`${SHARED}/backgrounds/songmeter.flac`, 0, 30);
  for (const [corpus, label] of [
    ['zebra-finch', 'c'],
    ['bengalese-finch', 'a'],
    ['scale-throated-hermit', 'b'],
    ['monk-parakeet', 'contact_call'],
  ]) {
    const calls = (await callsOf(`${SHARED}/recordings/${corpus}`, label)).slice(0, 30);
    for (const wood of [{ shift: 0 }, { shift: 0, tight: true }, { shift: 0, moving: true }, { shift: 6 }])
      await tally(`${corpus} ${label}, ${JSON.stringify(wood)}`, 3, (seed) =>
        compareInWood({ calls, background, ...wood }, seed),
      );
  }
}

function intervals(): void {
  console.log('Percent of 200 intervals that hold the true distance / difference / slope');
  for (const [name, layout] of Object.entries(DESIGNS).slice(0, 2))
    for (const effect of [1, 4]) console.log(`${name}, effect ${effect}: ${percents(coverage(layout, 200, effect))}`);
}

function scale(): void {
  for (const column of ['individual', 'site', 'hour']) {
    const [few, many] = [25, 100].map((calls) => {
      const sample = simulate(
        [0, 1].map(() => new Array<number>(50).fill(calls)),
        0,
        1,
        100,
      );
      const start = process.cpuUsage();
      compareBy(sample, column);
      return process.cpuUsage(start).user / 1e6;
    });
    console.log(
      `${column}: 10,000 calls take ${many.toFixed(1)} s of CPU, ${(many / few).toFixed(1)} times as long as 2,500`,
    );
  }
}

const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries({ ovenbird, backgrounds, distances, size, verdicts, intervals, scale }))
  if (chosen.length === 0 || chosen.includes(name)) await part();
