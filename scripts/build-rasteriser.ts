import { readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';

const RENDERER = '@resvg/resvg-wasm/index_bg.wasm';
const FONTS = ['latin', 'latin-ext', 'greek', 'cyrillic'].map(
  (script) => `@fontsource-variable/inter/files/inter-${script}-wght-normal.woff2`,
);
const TARGET = 'src/export/figures/rasteriser.generated.ts';

const bytesOf = (source: string): Promise<Buffer> => readFile(createRequire(import.meta.url).resolve(source));

/** Puts the SVG renderer and its font in a module, so that every bundle stays self-contained. */
export async function buildRasteriser(): Promise<void> {
  const renderer = gzipSync(await bytesOf(RENDERER)).toString('base64');
  const fonts = (await Promise.all(FONTS.map(bytesOf))).map((font) => font.toString('base64'));
  await writeFile(
    TARGET,
    `// Generated from ${RENDERER} and Inter.\nexport const RESVG_GZIP_BASE64: string = '${renderer}';\n` +
      `export const FONTS_BASE64: readonly string[] = ${JSON.stringify(fonts)};\n`,
  );
}
