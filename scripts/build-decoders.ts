import { readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

const SOURCE = 'minimp3-wasm/dist/decoder.opt.wasm';
const TARGET = 'src/audio/decode/minimp3.generated.ts';

/** Puts the MP3 decoder's bytes in a module, so that every bundle stays self-contained. */
export async function buildDecoders(): Promise<void> {
  const base64 = await readFile(createRequire(import.meta.url).resolve(SOURCE), 'base64');
  await writeFile(TARGET, `// Generated from ${SOURCE}.\nexport const MINIMP3_BASE64: string =\n  '${base64}';\n`);
}
