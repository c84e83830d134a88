// How quick the app feels: `npm run build && npx tsx bench/app.ts`.
// The page's work is given as CPU time of its main thread, from Chromium's trace, so other programs do not count.
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { servePipit, systemChromium } from '../scripts/browser.js';
import { fingerprintOf } from '../src/analysis/fingerprint.js';
import { isFinished } from '../src/analysis/results.js';
import { pack, unpack } from '../src/analysis/synthesis/packed.js';
import type { JobView, Status } from '../src/api/views.js';
import { inlineRunner } from '../src/core/tasks.js';
import { row, selectRows, type Matrix } from '../src/numerics/matrix.js';
import { createRandom } from '../src/numerics/random.js';
import { median, sum } from '../src/numerics/summary.js';
import { collectionOf, type SavedProject } from '../src/project/project.js';
import { readProject, writeProject } from '../src/project/project-file.js';
import { reference } from './manifold/yardsticks.js';

const FINCH = reference('recordings', 'zebra-finch');
const SEASON_CALLS = 10_000;
const DRAG_STEPS = 40;

const folder = await mkdtemp(join(tmpdir(), 'pipit-bench-'));
const browser = await chromium.launch({ executablePath: systemChromium() });
const page: Page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
page.setDefaultTimeout(300_000);

const press = (name: string | RegExp): Promise<void> => page.getByRole('button', { name, exact: true }).first().click();
const told = (text: string): Promise<void> => page.getByRole('region', { name: 'Activity' }).getByText(text).waitFor();
const settled = (): Promise<unknown> => page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
const nextFrame = (): Promise<unknown> => page.evaluate('new Promise(requestAnimationFrame)');
const print = (what: string, milliseconds: number): void =>
  console.log(`${what.padEnd(64)}${milliseconds.toFixed(0).padStart(6)} ms`);

/** The CPU time of each task that the page ran during `action`. */
async function pageTasks(action: () => Promise<unknown>): Promise<number[]> {
  await browser.startTracing(page, { categories: ['toplevel', '__metadata'] });
  await action();
  type Event = { name: string; pid: number; tid: number; tdur?: number; args?: { name?: string } };
  const events: Event[] = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const threads = new Set(
    events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`),
  );
  return events
    .filter(({ name, pid, tid }) => name.endsWith('RunTask') && threads.has(`${pid} ${tid}`))
    .map(({ tdur = 0 }) => tdur / 1000);
}

async function longest(what: string, action: () => Promise<unknown>): Promise<void> {
  print(
    `${what}: the page's longest task`,
    Math.max(...(await pageTasks(() => action().then(nextFrame).then(settled)))),
  );
}

async function elapsed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** The demo's results, copied and scattered on the map. Only the map and the table are meaningful in it. */
function season({ project, results }: SavedProject): SavedProject {
  if (!results) throw new Error('The demo was saved without results.');
  const { overview } = results;
  const [model] = results.models.filter(isFinished);
  const random = createRandom(1);
  const jitter = (value: number): number => value + 0.03 * random.normal();
  const sources = Array.from({ length: SEASON_CALLS }, (_, index) => index % model.calls.length);
  const scattered = (matrix: Matrix): Matrix => {
    const copies = selectRows(matrix, sources);
    sources.forEach((_, index) => row(copies, index).set(row(copies, index).map(jitter)));
    return copies;
  };
  const calls = sources.map((source, index) => ({
    ...model.calls[source],
    call: { ...model.calls[source].call, id: `call-${index}` },
  }));
  const synthetic = sources.flatMap((source, around) =>
    unpack(model.synthetic)
      .filter((call) => call.around === source)
      .map((call) => ({ ...call, around, scores: call.scores.map(jitter) })),
  );
  const scatter = <Holder extends object>(holder: Holder): Holder =>
    Object.fromEntries(
      Object.entries(holder).map(([name, value]) => [
        name,
        value?.rows === model.calls.length ? scattered(value) : value,
      ]),
    ) as Holder;
  const large = { ...project, calls: calls.map(({ call }) => call) };
  const madeFrom = fingerprintOf(collectionOf(large), large.settings);
  const neighbours = sources.map((source) => model.neighbours[source]);
  const [points, places] = [model.decoder.points, model.decoder.places].map((all) =>
    sources.map((source) => all[source]),
  );
  const decoder = { ...model.decoder, points, places };
  const models = [
    { ...scatter(model), members: [...calls.keys()], calls, synthetic: pack(synthetic), neighbours, decoder },
  ];
  const tree = { leaves: sources.map(() => 0), merges: [], found: 1 };
  return { project: large, results: { overview: { ...scatter(overview), calls, madeFrom, tree }, models }, clips: [] };
}

async function cancel(address: string): Promise<void> {
  const lastJob = async (): Promise<JobView> =>
    ((await (await fetch(`${address}api/project/status`)).json()) as Status).jobs.slice(-1)[0];
  const body = JSON.stringify({ job: (await lastJob()).id });
  await fetch(`${address}api/project/cancel`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body,
  });
  while ((await lastJob()).state === 'running') await new Promise((wake) => setTimeout(wake, 5));
}

async function benchDemo(address: string): Promise<void> {
  await page.goto(address);
  await press('Open the demo');
  await told('simulated calls');
  await press('Run');
  await page.getByRole('progressbar').waitFor();
  print('Demo: cancelling a run, until its threads have stopped', await elapsed(() => cancel(address)));
  await told('Cancelled');
  await longest('Demo: during a run', () => press('Run').then(() => told('Analysed')));
  const waits = [];
  for (let index = 0; index < 200; index += 10)
    waits.push(
      await elapsed(async () =>
        (await fetch(`${address}api/results/sound?kind=synthetic&index=${index}`)).arrayBuffer(),
      ),
    );
  print('Demo: making a synthetic sound (median of 20)', median(waits));
  await page.keyboard.press('ControlOrMeta+s');
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await told('Saved');
}

async function benchFinch(address: string): Promise<void> {
  const choose = async (button: string, path: string): Promise<void> => {
    await press(button);
    await page.getByRole('dialog').getByLabel('Location').fill(path);
    await page.getByRole('dialog').getByRole('button').last().click();
  };
  await page.goto(address);
  await choose('Choose a folder…', join(FINCH, 'audio')).then(() => told('recordings.'));
  await choose('Add a table of calls…', join(FINCH, 'calls.csv')).then(() => told('594 calls.'));
  await page.getByLabel('Calls to analyse').selectOption({ label: 'a (82)' });
  const shown = async (): Promise<void> => {
    await press('Run');
    // `waitFor` would look only twice a second.
    while ((await page.locator('button', { hasText: 'Show me one' }).count()) === 0) await page.waitForTimeout(100);
  };
  print('Zebra finch, 82 calls: from Run to the map', await elapsed(shown));
}

async function benchSeason(address: string): Promise<void> {
  await page.goto(address);
  await page.getByRole('application').waitFor();
  const sweep = async (): Promise<void> => {
    for (let step = 0; step < DRAG_STEPS; step++) await page.mouse.move(300 + 4 * step, 300 + step).then(nextFrame);
  };
  await press('Zoom in');
  await page.mouse.move(300, 300);
  await page.mouse.down();
  print('10,000 calls, 100,000 synthetic: each frame of a drag', sum(await pageTasks(sweep)) / DRAG_STEPS);
  await page.mouse.up();
  print('10,000 calls: each frame of pointing', sum(await pageTasks(sweep)) / DRAG_STEPS);
  await longest('10,000 calls: picking one', () => press('Show me one'));
  await longest('10,000 calls: recolouring', () =>
    page.getByRole('combobox', { name: 'Colour' }).selectOption('habitat'),
  );
  await longest('10,000 calls: filtering', () => page.getByLabel('Filter the map').fill('bird-a'));
  await longest('10,000 calls: excluding one', () =>
    press('Exclude').then(() => page.getByText('out of date').waitFor()),
  );
  await press('Recordings');
  await longest('10,000 calls: sorting the table', () => press('temperature_c'));
}

async function withServer(args: string[], work: (address: string) => Promise<void>): Promise<void> {
  const server = await servePipit(folder, ...args);
  await work(server.address).finally(() => server.stop());
}

try {
  if (existsSync(FINCH)) await withServer([], benchFinch);
  else console.warn('../shared is absent: skipping the zebra finch.');
  await withServer([], benchDemo);
  await writeProject(
    join(folder, 'season.pipit'),
    season(await readProject(join(folder, 'Demo.pipit'), { runner: inlineRunner })),
  );
  await withServer(['season.pipit'], benchSeason);
} finally {
  await browser.close();
  await rm(folder, { recursive: true, force: true });
}
