// Turns sounds into Web Audio sources. A buffer ends and loops on its very last sample, so parts join without a seam.
import type { SoundDetails } from '../../src/api/views.js';
import type { Numbers } from '../state/api.js';

export type LoadedSound = Numbers<SoundDetails>;

/** Longer than the blocks in which a sound card is fed. */
const LEAD_SECONDS = 0.04;

interface Placing {
  readonly gain: number;
  /** The shares of the whole that it covers. Default: all of it. */
  readonly from?: number;
  readonly to?: number;
  /** The share of it to leave out at its start. Default: 0. */
  readonly skip?: number;
  /** Default: false. */
  readonly loop?: boolean;
}

let context: AudioContext | undefined;

/** One playing, of one sound or of several in a row. */
export class Voice {
  private readonly sources = new Set<AudioBufferSourceNode>();
  /** What is queued: when each part starts by the audio clock, and which shares of the whole it covers. */
  private parts: { at: number; seconds: number; from: number; to: number; loop: boolean }[] = [];

  /** From 0 to 1. */
  get position(): number {
    const now = context?.currentTime ?? 0;
    const part = this.parts.findLast(({ at }) => at <= now) ?? this.parts.at(0);
    if (!part) return 0;
    const elapsed = Math.max(0, now - part.at) / part.seconds;
    return part.from + (part.to - part.from) * (part.loop ? elapsed % 1 : Math.min(1, elapsed));
  }

  /** Plays a sound after those queued before it, and resolves when it has ended. */
  queue({ values, details }: LoadedSound, { gain, from = 0, to = 1, skip = 0, loop = false }: Placing): Promise<void> {
    context ??= new AudioContext({ sampleRate: details.sampleRate });
    void context.resume();
    const buffer = context.createBuffer(1, Math.max(1, values.length), details.sampleRate);
    buffer.copyToChannel(values, 0);
    const source = new AudioBufferSourceNode(context, { buffer, loop });
    const volume = new GainNode(context, { gain });
    source.connect(volume).connect(context.destination);
    const last = this.parts.at(-1);
    // The first of several parts starts at a set time, or the second could not be timed to the sample.
    const soonest = context.currentTime + (to < 1 ? LEAD_SECONDS : 0);
    const at = Math.max(soonest, last ? last.at + last.seconds : 0);
    source.start(at, skip * buffer.duration);
    this.parts = [
      ...this.parts.slice(-3),
      { at: at - skip * buffer.duration, seconds: buffer.duration, from, to, loop },
    ];
    this.sources.add(source);
    return new Promise((ended) => {
      source.onended = () => (this.sources.delete(source), volume.disconnect(), ended());
    });
  }

  stop(): void {
    for (const source of this.sources) source.stop();
  }
}
