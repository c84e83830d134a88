// @ts-check
// Installs the build tools if they are missing or out of date. It runs before any are there, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

/** @typedef {{ name?: string, version?: string, resolved?: string }} Package */
/** @typedef {Package & { devDependencies?: object, packages?: Record<string, Package> }} Manifest */

const STAGING = '.install';
/** npm gives up when a connection breaks in the middle of a download. What it has fetched stays in its cache. */
const ATTEMPTS = 6;

/** @type {(path: string) => Manifest} */
const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

// `npm install --global` passes its settings on to this script, and they would send the tools elsewhere.
const leaked = /^npm_config_(global|location|prefix|local_prefix|dry_run|install_links|omit)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !leaked.test(name)));

/**
 * The lock file names no registry, so npm would first fetch each package's whole history, which for some is far larger
 * than the package. This gives each its usual address on the user's registry. The locked checksums still apply.
 * @type {(lock: Manifest) => Manifest}
 */
function withAddresses(lock) {
  const { stdout } = spawnSync('npm config get registry', { shell: true, env, encoding: 'utf8' });
  const registry = stdout.trim().replace(/\/$/, '');
  const packages = Object.entries(lock.packages ?? {}).map(([path, entry]) => {
    const name = entry.name ?? path.replace(/.*node_modules\//, '');
    const resolved = `${registry}/${name}/-/${name.replace(/.*\//, '')}-${entry.version}.tgz`;
    return [path, path ? { resolved, ...entry } : entry];
  });
  return { ...lock, packages: Object.fromEntries(packages) };
}

/** On Windows a virus scanner holds new files for a while, and a folder with one in it cannot be renamed. */
async function moveIntoPlace(triesLeft = 30) {
  try {
    renameSync(`${STAGING}/node_modules`, 'node_modules');
  } catch (error) {
    if (triesLeft === 0 || process.platform !== 'win32') throw error;
    await pause(1000);
    await moveIntoPlace(triesLeft - 1);
  }
}

/** @type {(lock: Manifest) => Promise<boolean>} */
async function install(lock) {
  mkdirSync(STAGING, { recursive: true });
  try {
    copyFileSync('package.json', `${STAGING}/package.json`);
    writeFileSync(`${STAGING}/package-lock.json`, JSON.stringify(lock));
    const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
    // Its output goes to standard error, since `npm pack` and `npm start` print their results on standard output.
    if (spawnSync(command, { shell: true, cwd: STAGING, env, stdio: ['ignore', 2, 2] }).status !== 0) return false;
    rmSync('node_modules', { recursive: true, force: true });
    await moveIntoPlace();
    return true;
  } finally {
    rmSync(STAGING, { recursive: true, force: true });
  }
}

const lock = read('package-lock.json');
let installed = Object.keys(read('package.json').devDependencies ?? {}).every(
  (name) => read(`node_modules/${name}/package.json`).version === lock.packages?.[`node_modules/${name}`]?.version,
);
for (let attempt = 0; attempt < ATTEMPTS && !installed; attempt++) {
  if (attempt > 0) console.error(`The install failed. Trying again (${attempt + 1} of ${ATTEMPTS}).`);
  await pause(1000 * attempt);
  // Every third attempt lets npm find the addresses, for a registry that is laid out differently.
  installed = await install(attempt % 3 < 2 ? withAddresses(lock) : lock);
}
process.exitCode = installed ? 0 : 1;
