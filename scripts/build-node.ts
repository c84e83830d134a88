import { chmod, readdir, rm } from 'node:fs/promises';
import { build, type BuildOptions } from 'esbuild';
import { writeLicences } from './licences.js';

const COMMON: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  logLevel: 'warning',
  metafile: true,
  // Every thread parses its bundle as it starts. Names are kept, for readable stacks.
  minifyWhitespace: true,
  minifySyntax: true,
};

/** One self-contained CommonJS file for each entry, which is what Electron loads from its archive. */
export const COMMON_JS: BuildOptions = {
  ...COMMON,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: `'use strict';const moduleUrl = require('node:url').pathToFileURL(__filename).href;` },
};

/** The command line, the library and the worker, which Electron needs in a second form. */
export async function buildNode(): Promise<void> {
  for (const name of await readdir('dist').catch(() => [])) if (name.endsWith('.js')) await rm(`dist/${name}`);
  const bundles = await Promise.all([
    build({ ...COMMON_JS, entryPoints: { worker: 'workers/entry.ts' } }),
    build({
      ...COMMON,
      entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', worker: 'workers/entry.ts' },
      format: 'esm',
      splitting: true,
      banner: {
        js: `import { createRequire as requireFrom } from 'node:module';const require = requireFrom(import.meta.url);`,
      },
    }),
  ]);
  writeLicences(bundles.map(({ metafile }) => metafile));
  await chmod('dist/cli.js', 0o755);
}
