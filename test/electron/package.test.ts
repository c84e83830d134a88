import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { expect, test } from 'vitest';
import { licenceOfNode } from '../../scripts/pack-command-line.mjs';
import { writeDemo } from '../../src/collection/demo/write.js';
import { scratch } from '../support/files.js';
import { launch, menuItems } from './stand-in.js';

/** Electron's fuses are a row of switches after this marker, a version byte and a count. */
const FUSE_WIRE = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09';

/** Packages the app around a file that stands in for Electron's binary, and so needs no download. */
function packageApp(folder) {
  mkdirSync(join(folder, 'electron/resources'), { recursive: true });
  writeFileSync(join(folder, 'electron/electron'), `${FUSE_WIRE}101100011`);
  const options = [`-c.electronDist=${join(folder, 'electron')}`, `-c.directories.output=${folder}`];
  const env = { ...process.env, NO_UPDATE_NOTIFIER: '1' };
  const built = spawnSync(
    process.execPath,
    ['node_modules/electron-builder/cli.js', '--linux', `--${process.arch}`, '--dir', ...options],
    { encoding: 'utf8', env },
  );
  expect(built.status, built.stdout + built.stderr).toBe(0);
  return join(folder, 'linux-unpacked');
}

const canPack = process.platform === 'linux' && licenceOfNode() !== undefined;
if (!canPack) console.warn('Not Linux with a Node that can be passed on: skipping the test that packs the app.');

test.runIf(canPack)('app.asar holds everything, and what is in it completes a run', async () => {
  const folder = scratch();
  const unpacked = packageApp(folder);
  // In order: run as Node, cookie encryption, NODE_OPTIONS, --inspect, archive integrity, load only from the archive.
  expect(readFileSync(join(unpacked, 'pipit-app'), 'latin1').slice(FUSE_WIRE.length, -3)).toBe('000001');

  const root = join(folder, 'extracted');
  extractAll(join(unpacked, 'resources/app.asar'), root);
  expect(readdirSync(root).sort()).toEqual(expect.arrayContaining(['LICENSE', 'assets', 'dist', 'package.json']));
  expect(readdirSync(root)).not.toContain('node_modules');
  expect(readdirSync(join(root, 'dist/renderer'))).toEqual(readdirSync('dist/renderer'));

  const { main } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const { electron, window, invoke, perform, send } = await launch({
    main: join(root, main),
    resourcesPath: join(unpacked, 'resources'),
    env: { HOME: join(folder, "Zoë's home") },
  });
  for (const path of [window.options.webPreferences.preload, window.options.icon])
    expect(readFileSync(path).length).toBeGreaterThan(0);

  const [recordings, out] = [join(folder, 'recordings'), join(folder, 'out')];
  await writeDemo(recordings, { calls: 16 });
  electron.dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [out] });
  expect((await perform('import', { paths: await invoke('dropped', [recordings]) })).message).toBe(
    'Added 8 recordings and 16 calls.',
  );
  await send('project/edit', { kind: 'settings', settings: { synthetic: 1 } });
  expect((await perform('results/run')).message).toMatch(/^Analysed 16 calls/);
  expect((await send('results/sound?kind=synthetic&index=0')).status).toBe(200);
  expect((await perform('export', { folder: (await invoke('choose', { purpose: 'export' }))[0] })).state).toBe('done');
  expect(readdirSync(join(out, 'audio/denoised'))).toHaveLength(16);

  // With no Node on the PATH, the installed command repeats that export from its fit.json.
  await menuItems(electron)
    .find(({ label }) => label === 'Install the Command Line…')
    .click();
  const tools = join(folder, 'tools');
  mkdirSync(tools);
  symlinkSync('/usr/bin/dirname', join(tools, 'dirname'));
  const args = ['rerun', join(out, 'fit.json'), '--out', join(folder, 'once more'), '--threads', '1'];
  const again = spawnSync(join(folder, "Zoë's home/.local/bin/pipit"), args, {
    encoding: 'utf8',
    env: { PATH: tools },
  });
  expect(again.status, again.stderr).toBe(0);
  expect(readFileSync(join(folder, 'once more/scores.npy'))).toEqual(readFileSync(join(out, 'scores.npy')));
  expect(readFileSync(join(unpacked, 'resources/command-line/LICENSE.node.txt'), 'utf8')).toContain('Node.js');
});
