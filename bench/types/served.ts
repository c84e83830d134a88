// A large project in the app: run, saved, closed and opened again, while a stand-in for the page keeps asking.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, servePipitFrom } from '../../scripts/browser.js';
import type { Status } from '../../src/api/views.js';

const POLL_MILLISECONDS = 20;

/** What the page fetches again when each of these numbers changes. */
const FOLLOWED = {
  projectRevision: ['project'],
  resultsRevision: ['results', 'results/points?space=neighbours&x=0&y=1'],
  modelsRevision: ['results', 'results/points?space=neighbours&x=0&y=1'],
} as const;

/** Only Linux tells another process's peak. */
function peakMegabytes(pid: number | undefined): number {
  if (process.platform !== 'linux') return NaN;
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}

export async function followInApp(input: string, settings: object = {}): Promise<void> {
  const { address, pid, stop } = await servePipitFrom(CLI, input);
  const get = async (route: string): Promise<ArrayBuffer> => {
    const response = await fetch(`${address}api/${route}`);
    if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
    return response.arrayBuffer();
  };
  const post = async (route: string, body: object): Promise<Record<string, string[]>> => {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch(`${address}api/${route}`, { method: 'POST', headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
    return response.json() as Promise<Record<string, string[]>>;
  };
  let [seen, fetching]: [Partial<Status>, Promise<unknown>] = [{}, Promise.resolve()];
  const step = async (title: string, start: () => Promise<unknown>): Promise<void> => {
    const began = performance.now();
    let [longest, mapSeconds, hasEnded] = [0, 0, false];
    const started = start().then(() => (hasEnded = true));
    for (let isBusy = true; isBusy; await sleep(POLL_MILLISECONDS)) {
      const [asked, hadEnded] = [performance.now(), hasEnded];
      const status = JSON.parse(Buffer.from(await get('project/status')).toString()) as Status;
      longest = Math.max(longest, performance.now() - asked);
      const changed = Object.entries(FOLLOWED).filter(
        ([name]) => ![undefined, seen[name as keyof Status]].includes(status[name as keyof Status]),
      );
      for (const route of new Set(changed.flatMap(([, routes]) => routes))) fetching = fetching.then(() => get(route));
      if (status.resultsRevision !== seen.resultsRevision) mapSeconds = (asked - began) / 1000;
      seen = status;
      const job = status.jobs.at(-1);
      if (job?.state === 'failed') throw new Error(job.message);
      isBusy = !hadEnded || job?.state === 'running';
    }
    await Promise.all([started, fetching]);
    console.log(
      `  ${title}: ${((performance.now() - began) / 1000).toFixed(0)} s${title === 'run' ? `, the map after ${mapSeconds.toFixed(0)} s` : ''}; ` +
        `longest wait ${longest.toFixed(0)} ms; peak so far ${peakMegabytes(pid).toFixed(0)} MB`,
    );
  };
  const path = join(input, 'season.pipit');
  try {
    await step('import', async () => post('import', await post('picker', { purpose: 'folder', paths: [input] })));
    await post('project/edit', { kind: 'settings', settings });
    await step('run', () => post('results/run', {}));
    await post('picker', { purpose: 'save', paths: [path] });
    await step('save', () => post('project/save', { path }));
    const sounds = (): Promise<ArrayBuffer[]> =>
      Promise.all(['original', 'denoised', 'synthetic'].map((kind) => get(`results/sound?kind=${kind}&index=1234`)));
    const before = await sounds();
    await post('picker', { purpose: 'open', paths: [path] });
    await step('reopening', () => post('project/close', {}).then(() => post('project/open', { path })));
    const isSame = (await sounds()).every((sound, i) => Buffer.from(sound).equals(Buffer.from(before[i])));
    console.log(`  a call's three sounds are then ${isSame ? 'the same' : 'DIFFERENT'}`);
  } finally {
    await stop('SIGTERM');
    rmSync(path, { force: true });
  }
}
