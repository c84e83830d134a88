// Clusters limit a job's address space (`ulimit -v`). V8 reserves 10 GB of it for each WASM memory, however little is
// used, unless Node is started with a flag. With the flag, a thread reserves no more than its memory can grow to.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

const FLAG = '--disable-wasm-trap-handler';
/** With the flag: 2 GB of scratch memory, and V8's own code range and heap. */
const BYTES_PER_THREAD = 3.5 * 2 ** 30;

function limitBytes(): number {
  if (process.platform !== 'linux') return Infinity;
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** How many workers fit beside the main thread. */
export const mostThreads = (): number => Math.max(1, Math.floor(limitBytes() / BYTES_PER_THREAD) - 1);

/** Under a limit, runs this same command again with the flag, and ends as it ends. False where there is no need. */
export function restartUnderLimit(): boolean {
  const isSet = [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((options) => options.includes(FLAG));
  if (isSet || limitBytes() === Infinity || !process.allowedNodeEnvironmentFlags.has(FLAG)) return false;
  if (limitBytes() < 2 * BYTES_PER_THREAD)
    console.error(
      'warning: ulimit -v allows under 8 GB of address space, which may be too little. Pipit uses far less than it reserves.',
    );
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], { stdio: 'inherit' });
  // A terminal sends Ctrl-C to both, and the child would take a second for an order to stop without clearing up.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill('SIGTERM'));
  child.on('exit', (code, signal) => (process.exitCode = code ?? (signal === 'SIGKILL' ? 137 : 130)));
  return true;
}
