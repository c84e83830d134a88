// Puts the command line in an installer, with the Node that is doing the packing. It then runs exactly as it does
// from npm, and Electron's own binary stays unable to run scripts.
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** electron-builder numbers the processors in this order. */
const PROCESSORS = ['ia32', 'x64', 'arm', 'arm64'];

/** Each finds its own folder, and tells `pipit` without arguments which window to open. */
const LAUNCHERS = {
  linux: (app) =>
    `#!/bin/sh\nhere=$(dirname "$0")\nPIPIT_ELECTRON="$here/../../${app}" exec "$here/node" "$here/dist/cli.js" "$@"\n`,
  darwin: (app) => LAUNCHERS.linux(`MacOS/${app}`),
  win32: (app) =>
    `@echo off\r\nsetlocal\r\nset "PIPIT_ELECTRON=%~dp0..\\..\\${app}.exe"\r\n"%~dp0node.exe" "%~dp0dist\\cli.js" %*\r\nexit /b %errorlevel%\r\n`,
};

/** Undefined for a Node that needs its system's libraries, or has no licence beside it. Neither can be passed on. */
export function licenceOfNode() {
  if (String(process.config.variables.node_shared_openssl) === 'true') return undefined;
  const places = ['LICENSE', '../LICENSE', '../share/doc/nodejs/LICENSE', '../share/doc/nodejs/copyright'];
  return places.map((place) => join(dirname(realpathSync(process.execPath)), place)).find(existsSync);
}

export function writeCommandLine(folder, { platform, node, app }) {
  mkdirSync(join(folder, 'dist'), { recursive: true });
  for (const name of readdirSync('dist').filter((file) => /\.js$|^(renderer|licences\.txt)$/.test(file)))
    cpSync(join('dist', name), join(folder, 'dist', name), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }\n');
  const [binary, launcher] = (platform === 'win32' ? ['node.exe', 'pipit.cmd'] : ['node', 'pipit']).map((name) =>
    join(folder, name),
  );
  cpSync(node, binary, { dereference: true });
  writeFileSync(launcher, LAUNCHERS[platform](app));
  for (const path of [binary, launcher]) chmodSync(path, 0o755);
}

export default function afterPack({ appOutDir, arch, electronPlatformName: platform, packager }) {
  if (platform !== process.platform || PROCESSORS[arch] !== process.arch)
    throw new Error(
      `An installer holds the Node that packs it, so ${platform} ${PROCESSORS[arch]} must be packed on such a machine.`,
    );
  const licence = licenceOfNode();
  if (!licence)
    throw new Error(
      'An installer holds the Node that packs it. Use one from nodejs.org, which stands alone and has its licence.',
    );
  const folder = join(packager.getResourcesDir(appOutDir), 'command-line');
  writeCommandLine(folder, {
    platform,
    node: process.execPath,
    app: packager.executableName ?? packager.appInfo.productFilename,
  });
  cpSync(licence, join(folder, 'LICENSE.node.txt'));
  cpSync('LICENSE', join(folder, 'LICENSE'));
}
