// The notices of everything that is bundled. The build fails where one has no text.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Metafile } from 'esbuild';

const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = `\n\n${'-'.repeat(80)}\n`;
const CRATE_NOTICES = 'licences/resvg-crates.txt';
const TARGET = 'dist/licences.txt';

/** Their bytes are copied in by the build, so the bundler does not see them. */
const EMBEDDED = ['assemblyscript', 'minimp3-wasm', '@fontsource-variable/inter'].map((name) => `node_modules/${name}`);

/** For packages that ship no text, or not that of what is compiled into them. */
const SUPPLIED: Readonly<Partial<Record<string, readonly string[]>>> = {
  '@hono/zod-validator': ['node_modules/hono/LICENSE'],
  '@resvg/resvg-wasm': ['licences/resvg.txt', 'licences/MPL-2.0.txt', CRATE_NOTICES],
  '@wasm-audio-decoders/common': ['licences/wasm-audio-decoders.txt', 'licences/puff.txt'],
  'fft.js': ['licences/fft.js.txt'],
  'opus-decoder': ['licences/wasm-audio-decoders.txt', 'licences/libopus.txt'],
};

/** Anything shorter only names a licence. */
const FEWEST_CHARACTERS = 400;

const read = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r', '').trim();

function checkText(name: string, text: string): void {
  if (text.length < FEWEST_CHARACTERS)
    throw new Error(
      `${name} is bundled, but its licence has no text. Put that in licences/, and name it in scripts/licences.ts.`,
    );
}

export function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`)) as Record<string, string>;
  const own = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  const text = [...own.map((file) => `${folder}/${file}`), ...(SUPPLIED[name] ?? [])].map(read).join('\n\n');
  checkText(name, text);
  return `${name} ${version} (${license}), unmodified from the npm package of that name\n\n${text}`;
}

/** resvg's binary names its crates in the source paths that it holds for error messages. */
export function checkCrates(notices: string): void {
  const binary = readFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm', 'latin1');
  const held = new Set([...binary.matchAll(/registry\/src\/[^/]+\/([\w-]+)-\d+\.\d+\.\d+\//g)].map(([, name]) => name));
  const noted = [...notices.matchAll(/^Crates: (.*)/gm)].flatMap(([, names]) => names.split(', '));
  const absent = [...held].filter((name) => !noted.includes(name));
  if (absent.length > 0)
    throw new Error(`resvg holds ${absent.join(', ')}, but ${CRATE_NOTICES} has no notice for that.`);
}

function foldersIn(bundles: readonly (Metafile | undefined)[]): string[] {
  const inputs = bundles.flatMap((bundle) => Object.keys(bundle?.inputs ?? {}));
  return inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
}

export function writeLicences(bundles: readonly (Metafile | undefined)[]): void {
  checkCrates(read(CRATE_NOTICES));
  writeFileSync(TARGET, `${[...new Set([...foldersIn(bundles), ...EMBEDDED])].sort().map(noticeOf).join(RULE)}\n`);
}

/** Adds whatever later bundles hold that the first did not. */
export function addLicences(bundles: readonly (Metafile | undefined)[]): void {
  const written = read(TARGET);
  const more = [...new Set(foldersIn(bundles))]
    .sort()
    .map(noticeOf)
    .filter((notice) => !written.includes(notice));
  writeFileSync(TARGET, `${[written, ...more].join(RULE)}\n`);
}

/** Vite gathers those of the page, each under a heading that ends in its version and licence. */
export function checkPageLicences(): void {
  for (const section of read('dist/renderer/licences.md')
    .split(/^## (?=\S+ - \d)/m)
    .slice(1))
    checkText(section.split(' ')[0], section);
}
