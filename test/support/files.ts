import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

const root = resolve(import.meta.dirname, '../..');

/** A path in the reference data, which lie beside the checkout. */
export const shared = (...parts) => join(root, '../shared', ...parts);

export const hasShared = existsSync(shared());
if (!hasShared)
  console.warn('../shared is absent: skipping the tests that need reference data (docs/data-sources.md).');

/** Whether this part of the reference data is absent. A reader may have fetched some sets and not others. */
export function lacks(...parts) {
  if (existsSync(shared(...parts))) return false;
  if (hasShared) console.warn(`../shared/${parts.join('/')} is absent: skipping the tests that need it.`);
  return true;
}

/** An empty folder, removed when the current test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'pipit-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command line. */
export const pipit = (...args) =>
  spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...args.map(String)], { encoding: 'utf8' });
