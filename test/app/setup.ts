import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { servePipit } from '../../scripts/browser.js';

/** Analyses the demo once, for the tests that start from results. */
export default async function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'pipit-test-'));
  const server = await servePipit(folder);
  const send = async (route, body) => {
    const init = body && {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    };
    return (await fetch(`${server.address}api/${route}`, init)).json();
  };
  async function perform(route, body) {
    await send(route, body);
    for (; ; await new Promise((wake) => setTimeout(wake, 100))) {
      const { state, message } = (await send('project/status')).jobs.at(-1);
      if (state === 'done') return;
      if (state !== 'running') throw new Error(`${route}: ${message}`);
    }
  }
  try {
    await perform('import/demo', {});
    await perform('results/run', {});
    const [path] = (await send('picker', { purpose: 'save', paths: [folder], name: 'demo.pipit' })).paths;
    await perform('project/save', { path });
    process.env.PIPIT_TEST_PROJECT = path;
  } finally {
    await server.stop();
  }
  return () => rmSync(folder, { recursive: true, force: true });
}
