import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';

const SOURCE = 'src/numerics/assembly';
const TARGET = 'src/numerics/kernels.generated.ts';
const FLAGS =
  '-O3 --noAssert --disableWarning 112 --runtime stub --enable simd,threads --importMemory --noExportMemory --sharedMemory ' +
  '--initialMemory 1 --maximumMemory 32768 --outFile kernels.wasm';

/** Imported by a name that TypeScript does not follow, because the package's types redefine globals such as console. */
const COMPILER: string = 'assemblyscript/asc';
interface Compiler {
  main(
    flags: string[],
    host: { writeFile(name: string, contents: Uint8Array): void },
  ): Promise<{ error: Error | null; stderr: object }>;
}

async function fingerprint(): Promise<string> {
  const hash = createHash('sha256').update(FLAGS);
  for (const name of (await readdir(SOURCE)).sort()) hash.update(await readFile(`${SOURCE}/${name}`));
  return hash.digest('hex');
}

/** Compiles the WASM kernels into a module that holds their bytes, so that every bundle stays self-contained. */
export async function buildKernels(): Promise<void> {
  const heading = `// Generated from ${SOURCE} (${await fingerprint()}).\n`;
  if ((await readFile(TARGET, 'utf8').catch(() => '')).startsWith(heading)) return;
  const { main } = (await import(COMPILER)) as Compiler;
  let base64 = '';
  const { error, stderr } = await main([`${SOURCE}/index.ts`, ...FLAGS.split(' ')], {
    writeFile: (_name, contents) => void (base64 = Buffer.from(contents).toString('base64')),
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  const names = (await readFile(`${SOURCE}/index.ts`, 'utf8')).match(/(?<=export {[^}]*)\w+/g) ?? [];
  await writeFile(
    TARGET,
    `${heading}export type KernelName = '${names.join("' | '")}';\nexport const KERNELS_BASE64: string = '${base64}';\n`,
  );
}
