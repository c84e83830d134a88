import type { SpectrogramDetails } from '../../src/api/views.js';
import { fetchNumbers, type Numbers } from '../state/api.js';
import { Cache } from '../state/cache.js';

export interface LoadedSpectrogram extends Numbers<SpectrogramDetails> {
  readonly peak: number;
}

/** Few enough that a sound asked for meanwhile finds a free connection and a free thread. */
const AT_ONCE = 2;

const cache = new Cache<LoadedSpectrogram>(200);
const waiting: (() => void)[] = [];
let running = 0;

/** A picture that is no longer wanted when its turn comes is never made. */
export async function loadSpectrogram(url: string, signal: AbortSignal): Promise<LoadedSpectrogram> {
  const cached = cache.get(url);
  if (cached) return cached;
  if (running < AT_ONCE) running++;
  else await new Promise<void>((proceed) => waiting.push(proceed));
  try {
    signal.throwIfAborted();
    const numbers = cache.get(url) ?? (await fetchNumbers<SpectrogramDetails>(url));
    return cache.set(url, { ...numbers, peak: numbers.values.reduce((most, value) => Math.max(most, value), 0) });
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}
