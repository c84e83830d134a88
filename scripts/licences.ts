import { readdir, readFile, writeFile } from 'node:fs/promises';
import type { Metafile } from 'esbuild';

/** Their bytes are copied in by the build, so the bundler does not see them. */
const EMBEDDED = ['node_modules/minimp3-wasm', 'node_modules/@fontsource-variable/inter'];

async function noticeOf(folder: string): Promise<string> {
  const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, 'utf8')) as Record<
    string,
    string
  >;
  const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = await Promise.all(files.map((file) => readFile(`${folder}/${file}`, 'utf8')));
  return [`${name} ${version} (${license}), unmodified from the npm package of that name`, ...texts].join('\n\n');
}

/** Gathers the licence of every package that was bundled. Vite does the same for the page. */
export async function writeLicences(bundles: readonly (Metafile | undefined)[]): Promise<void> {
  const inputs = bundles.flatMap((bundle) => Object.keys(bundle?.inputs ?? {}));
  const folders = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const notices = await Promise.all([...new Set([...folders, ...EMBEDDED])].sort().map(noticeOf));
  await writeFile('dist/licences.txt', notices.join(`\n${'-'.repeat(80)}\n`));
}
