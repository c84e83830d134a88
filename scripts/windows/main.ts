// Runs the command line and the app's server on Windows' own Node, on awkward paths: `npm run test:windows`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { JobView, ProjectView, StartView, Status } from '../../src/api/views.js';
import { writeDemo } from '../../src/collection/demo/write.js';
import { writeCommandLine } from '../pack-command-line.mjs';
import { windowsNode, Wine } from './wine.js';

const CALLS = 16;
const PATIENCE_MILLISECONDS = 600_000;
const APP = String.raw`C:\users\Zoë Å\AppData\Local\Programs\pipit\resources\command-line`;
const RECORDINGS = String.raw`C:\Field Work\Öland & Gotland, år 1`;
/** Longer than the 260 characters that Windows allows by default. */
const DEEP = `D:\\${'Résultats de terrain, printemps\\'.repeat(9)}fin`;
const PROJECT = String.raw`D:\Mes oiseaux\rödhake.pipit`;

const folder = mkdtempSync(join(tmpdir(), 'pipit-windows-'));
const wine = new Wine(folder);
const read = (path: string): Buffer => readFileSync(wine.local(path));
const start = (args: readonly string[], cwd?: string): ReturnType<Wine['start']> =>
  wine.start([`${APP}\\node.exe`, `${APP}\\dist\\cli.js`, ...args], cwd);

async function ended({ child, output }: ReturnType<Wine['start']>, status = 0): Promise<string> {
  const [code] = (await once(child, 'exit')) as [number];
  assert.equal(code, status, output());
  return output();
}

async function eventually<Value>(look: () => Promise<Value | undefined> | Value | undefined): Promise<Value> {
  for (const begun = Date.now(); Date.now() - begun < PATIENCE_MILLISECONDS; await pause(200)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`This never came about: ${String(look)}`);
}

/** Talks to `pipit serve` as the page does. */
class Page {
  private constructor(private readonly address: string) {}

  static async open(...args: string[]): Promise<Page> {
    const { child, output } = start(['serve', '--threads', '1', ...args]);
    return new Page(
      await eventually(() => (assert.equal(child.exitCode, null, output()), /^http\S+(?=\r?\n)/.exec(output())?.[0])),
    );
  }

  async ask<Body>(route: string, body?: object): Promise<Body> {
    const post = body && {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    };
    const response = await fetch(`${this.address}api/${route}`, post);
    assert.ok(response.ok, `${route}: ${response.ok || (await response.text())}`);
    return (await response.json()) as Body;
  }

  async perform(route: string, body: object = {}): Promise<void> {
    const { job } = await this.ask<{ job: number }>(route, body);
    const isOver = ({ id, state }: JobView): boolean => id === job && state !== 'running';
    const { state, message } = await eventually(async () =>
      (await this.ask<Status>('project/status')).jobs.find(isOver),
    );
    assert.equal(state, 'done', message);
  }

  /** As in the file picker, which is what lets the server use a path. */
  async choose(purpose: string, path: string): Promise<string> {
    return (await this.ask<{ paths: string[] }>('picker', { purpose, paths: [path] })).paths[0];
  }
}

const CHECKS: Record<string, () => Promise<void>> = {
  async 'the launcher passes on its arguments and its exit code'() {
    const launch = (...args: string[]): ReturnType<Wine['start']> =>
      wine.start(['cmd', '/c', 'pipit.cmd', ...args], APP);
    assert.match(await ended(launch('--version')), /^\d+\.\d+\.\d+/);
    assert.match(await ended(launch('info', String.raw`C:\no such.wav`), 1), /no such\.wav/);
  },
  async 'a run writes to a long path on a second drive, and over itself'() {
    const args = ['run', RECORDINGS, '--out', DEEP, '--synthetic', '1', '--compare', 'habitat', '--threads', '1'];
    await ended(start(args));
    await ended(start([...args, '--write', 'tables,original']));
    assert.equal(readdirSync(wine.local(`${DEEP}\\audio\\original`)).length, CALLS);
    assert.doesNotMatch(String(read(`${DEEP}\\calls.csv`)), /\\/);
  },
  async 'it is repeated from its fit.json'() {
    await ended(start(['rerun', `${DEEP}\\fit.json`, '--out', 'encore', '--threads', '1'], 'D:\\'));
    assert.deepEqual(read(String.raw`D:\encore\scores.npy`), read(`${DEEP}\\scores.npy`));
  },
  async 'calls are found from a long path, and their table is converted and used from another drive'() {
    cpSync(wine.local(RECORDINGS), wine.local(`${DEEP} sons`), {
      recursive: true,
      filter: (path) => !path.endsWith('.csv'),
    });
    await ended(start(['detect', `${DEEP} sons`, '--out', String.raw`C:\trouvé.csv`, '--threads', '1']));
    await ended(start(['convert', String.raw`c:\TROUVÉ.CSV`, '--out', 'D:/trouvé.txt', '--to', 'raven']));
    assert.match(String(read(String.raw`D:\trouvé.txt`)), /^Selection\t/);
    await ended(
      start([
        'run',
        `${DEEP} sons`,
        '--calls',
        'D:/trouvé.txt',
        '--out',
        String.raw`C:\é`,
        '--write',
        'tables',
        '--threads',
        '1',
      ]),
    );
  },
  async 'the app imports, analyses, saves and exports'() {
    const page = await Page.open();
    await page.perform('import', { paths: [await page.choose('folder', RECORDINGS)] });
    await page.ask('project/edit', { kind: 'settings', settings: { synthetic: 1 } });
    await page.perform('results/run');
    mkdirSync(wine.local(String.raw`D:\Mes oiseaux`));
    for (const path of [`${DEEP}\\long.pipit`, PROJECT, PROJECT])
      await page.perform('project/save', { path: await page.choose('save', path) });
    mkdirSync(wine.local(`${DEEP} app`));
    await page.perform('export', { folder: await page.choose('export', `${DEEP} app`) });
    assert.ok(existsSync(wine.local(`${DEEP} app\\report.html`)));
    wine.switchOff();
  },
  async 'unsaved work comes back after a power cut, and is not offered while its launch lives'() {
    const before = await Page.open(PROJECT);
    await before.ask('project/edit', { kind: 'settings', settings: { seed: 7 } });
    const users = wine.local(String.raw`C:\users`);
    await eventually(() =>
      readdirSync(users).some((user) => {
        const copies = join(users, user, 'AppData/Roaming/Pipit/recovery');
        return (
          existsSync(copies) &&
          readdirSync(copies, { recursive: true }).some((name) => /note\.json$/.test(String(name)))
        );
      }),
    );
    assert.deepEqual((await (await Page.open()).ask<StartView>('project/start')).recoverable, []);
    wine.switchOff();
    const after = await Page.open();
    const { recoverable, recent } = await after.ask<StartView>('project/start');
    assert.deepEqual([recoverable.length, recent[0]], [1, PROJECT]);
    await after.perform('project/recover', { id: recoverable[0].id });
    assert.equal((await after.ask<ProjectView>('project')).settings.seed, 7);
    wine.switchOff();
  },
  async 'recordings that have moved to another drive are found again'() {
    const moved = String.raw`D:\Flyttade ljud`;
    renameSync(wine.local(RECORDINGS), wine.local(moved));
    const page = await Page.open(PROJECT);
    assert.ok((await page.ask<Status>('project/status')).missing.length > 0);
    await page.perform('project/relink', { path: await page.choose('relink', moved) });
    assert.deepEqual((await page.ask<Status>('project/status')).missing, []);
  },
};

let [passed, failed] = [0, 0];
try {
  writeCommandLine(wine.local(APP), { platform: 'win32', node: windowsNode(), app: 'Pipit' });
  await writeDemo(wine.local(RECORDINGS), { calls: CALLS });
  for (const [name, check] of Object.entries(CHECKS))
    await check().then(
      () => console.log(`ok ${++passed + failed}: ${name}`),
      (error: unknown) => console.log(`FAILED ${passed + ++failed}: ${name}\n`, error),
    );
} finally {
  wine.switchOff();
  rmSync(folder, { recursive: true, force: true });
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = Number(failed > 0);
