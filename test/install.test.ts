// The install script, against a registry on loopback that serves one small package.
import { execFile, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from './support/files.js';

const TOOL = { name: '@birds/tool', version: '1.2.3' };
const USUAL_ADDRESS = '/@birds/tool/-/tool-1.2.3.tgz';

/** `answer` is given each request's path and number, and the response. Gives the paths asked for. */
async function installFrom(answer) {
  const folder = scratch();
  const save = (name, value) => writeFileSync(join(folder, name), JSON.stringify(value));
  mkdirSync(join(folder, 'package'));
  save('package/package.json', TOOL);
  const archive = execSync('tar czf - package', { cwd: folder });
  const integrity = `sha512-${createHash('sha512').update(archive).digest('base64')}`;
  const project = { name: 'project', devDependencies: { [TOOL.name]: TOOL.version } };
  const packages = { '': project, [`node_modules/${TOOL.name}`]: { version: TOOL.version, integrity, dev: true } };
  save('package.json', project);
  save('package-lock.json', { lockfileVersion: 3, packages });

  const asked = [];
  const server = createServer(({ url }, response) =>
    answer({ url, number: asked.push(url), response, archive, registry }),
  );
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close());
  const registry = `http://127.0.0.1:${server.address().port}`;
  const settings = { registry, cache: join(folder, 'cache'), noproxy: '127.0.0.1', fetch_retries: 0 };
  const env = { ...process.env, npm_config_update_notifier: 'false' };
  for (const [name, value] of Object.entries(settings)) env[`npm_config_${name}`] = String(value);
  await promisify(execFile)(process.execPath, [resolve('scripts/install.mjs')], { cwd: folder, env });

  expect(JSON.parse(readFileSync(join(folder, 'node_modules', TOOL.name, 'package.json'), 'utf8'))).toEqual(TOOL);
  expect(readFileSync(join(folder, 'package-lock.json'), 'utf8')).not.toContain(registry);
  expect(existsSync(join(folder, '.install'))).toBe(false);
  return asked;
}

test('the install outlasts a broken connection, and fetches nothing but the packages', async () => {
  const asked = await installFrom(({ number, response, archive }) => {
    response.setHeader('content-length', archive.length);
    if (number > 1) response.end(archive);
    else response.write(archive.subarray(0, 20), () => response.destroy());
  });
  expect(asked).toEqual([USUAL_ADDRESS, USUAL_ADDRESS]);
});

test('the install finds packages on a registry with other addresses', async () => {
  const asked = await installFrom(({ url, response, archive, registry }) => {
    const versions = { [TOOL.version]: { ...TOOL, dist: { tarball: `${registry}/elsewhere.tgz` } } };
    if (url === USUAL_ADDRESS) response.writeHead(404).end();
    else response.end(url === '/elsewhere.tgz' ? archive : JSON.stringify({ name: TOOL.name, versions }));
  });
  expect(asked.at(-1)).toBe('/elsewhere.tgz');
});
