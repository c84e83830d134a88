import { build } from 'esbuild';
import { COMMON_JS } from './build-node.js';
import { addLicences, checkPageLicences } from './licences.js';

/** The page, which both hosts serve. */
export async function buildRenderer(): Promise<void> {
  const vite = await import('vite');
  await vite.build({ configFile: 'vite.config.ts', logLevel: 'warn' });
  checkPageLicences();
}

/** Electron's main process, and the preload, which the sandbox allows to require nothing but Electron. */
export async function buildElectron(): Promise<void> {
  const common = { ...COMMON_JS, external: ['electron'] };
  const bundles = await Promise.all([
    build({ ...common, entryPoints: { electron: 'electron/main.ts' } }),
    build({ ...common, entryPoints: { preload: 'electron/preload.ts' }, banner: {}, define: {} }),
  ]);
  addLicences(bundles.map(({ metafile }) => metafile));
}
