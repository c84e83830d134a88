// Each thread keeps one Opus decoder. Every new one is a WASM instance, of which Chromium can hold only about 124, and
// the library's `reset` makes another. So the decoder is reset by putting its memory back as it was when new.
import { OpusDecoder } from 'opus-decoder';

type Layout = NonNullable<ConstructorParameters<typeof OpusDecoder<undefined>>[0]>;

interface Internals {
  readonly _common: { readonly wasm: { readonly HEAP: ArrayBuffer; malloc(bytes: number): number } };
}

interface Resettable {
  readonly decoder: OpusDecoder;
  reset(): void;
}

let kept: { readonly key: string; readonly ready: Promise<Resettable> } | undefined;

async function create(layout: Layout): Promise<Resettable> {
  const decoder = new OpusDecoder(layout);
  await decoder.ready;
  const { wasm } = (decoder as unknown as Internals)._common;
  // Nothing has been freed, so all of its state lies below the next free address.
  const memory = new Uint8Array(wasm.HEAP, 0, wasm.malloc(1 << 16));
  const fresh = memory.slice();
  return { decoder, reset: () => memory.set(fresh) };
}

/** Runs `work` with a decoder that remembers nothing of earlier sound. */
export async function withOpusDecoder<Result>(layout: Layout, work: (decoder: OpusDecoder) => Result): Promise<Result> {
  const key = JSON.stringify(layout);
  if (kept?.key !== key) kept = { key, ready: create(layout) };
  try {
    const { decoder, reset } = await kept.ready;
    reset();
    return work(decoder);
  } catch (error) {
    kept = undefined;
    throw error;
  }
}
