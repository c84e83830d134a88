// @ts-check
// Installs the build tools if they are missing or out of date. It runs before any are there, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @type {(path: string) => { version?: string, devDependencies?: object, packages?: Record<string, { version: string }> }} */
const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

const locked = read('package-lock.json').packages ?? {};
const current = Object.keys(read('package.json').devDependencies ?? {}).every(
  (name) => read(`node_modules/${name}/package.json`).version === locked[`node_modules/${name}`]?.version,
);

if (!current) {
  // `npm install --global` passes its settings on to this script, and they would send the tools elsewhere.
  const leaked = /^npm_config_(global|location|prefix|dry_run|install_links|omit)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !leaked.test(name)));
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
  // Its output goes to standard error, since `npm pack` and `npm start` print their results on standard output.
  const { status } = spawnSync(command, { shell: true, env, stdio: ['ignore', 2, 2] });
  process.exitCode = status ?? 1;
}
