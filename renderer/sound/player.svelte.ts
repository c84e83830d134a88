import type { SoundDetails } from '../../src/api/views.js';
import { fetchNumbers, type Numbers } from '../state/api.js';
import { Cache } from '../state/cache.js';
import { notices } from '../state/notices.svelte.js';

export interface Playable {
  readonly soundUrl: string;
  readonly title: string;
  /** The blind test plays `hidden` sounds, and afterwards `real` ones. */
  readonly kind: 'original' | 'denoised' | 'removed' | 'synthetic' | 'hidden' | 'real';
  /** The denoised version of an original, and the other way round. */
  readonly twin?: () => Playable;
  readonly span?: { readonly recording: string; readonly startSeconds: number; readonly endSeconds: number };
}

export type LoadedSound = Numbers<SoundDetails>;

const CACHED_SOUNDS = 48;
const MOST_CACHED_SAMPLES = 2 ** 20;

/** The one voice of the app. A clip is a Web Audio buffer, so it ends and loops on its very last sample. */
class Player {
  current = $state.raw<Playable>();
  sound = $state.raw<LoadedSound>();
  state = $state<'idle' | 'loading' | 'playing'>('idle');
  /** From 0 to 1. */
  position = $state(0);
  loop = $state(false);
  slowdown = $state(1);
  matchLoudness = $state(true);

  private context?: AudioContext;
  private halt?: () => void;
  private turn = 0;
  private readonly cache = new Cache<Promise<LoadedSound>>(CACHED_SOUNDS);

  isPlaying({ soundUrl }: Playable): boolean {
    return this.state !== 'idle' && this.current?.soundUrl === soundUrl;
  }

  /** Has a sound made ahead of the click that will ask for it. */
  async prepare(playable: Playable): Promise<void> {
    await this.load(playable).catch(() => undefined);
  }

  /** Tells whether the sound played to its end. `once` overrides looping. */
  async play(playable: Playable, { from = 0, once = false } = {}): Promise<boolean> {
    this.stop();
    const turn = this.turn;
    if (playable.soundUrl !== this.current?.soundUrl) this.sound = undefined;
    [this.current, this.state] = [playable, 'loading'];
    try {
      const sound = await this.load(playable);
      if (turn !== this.turn) return false;
      this.sound = sound;
      return await this.start(sound, from, this.loop && !once);
    } catch (error) {
      if (turn === this.turn) this.stop();
      notices.fail(error);
      return false;
    }
  }

  /** Plays a sound, or stops it if it is looping or long enough to be still going. */
  toggle(playable = this.current): void {
    if (playable && this.isPlaying(playable)) this.stop();
    else if (playable) void this.play(playable);
  }

  /** Changes between original and denoised without losing the place. */
  switchVersion(): void {
    const twin = this.current?.twin?.();
    if (twin) void this.play(twin, { from: this.position });
  }

  /** Makes a change of speed, loop or loudness heard at once. */
  restart(): void {
    if (this.current && this.state !== 'idle') void this.play(this.current, { from: this.position });
  }

  stop(): void {
    this.turn++;
    this.halt?.();
    this.halt = undefined;
    [this.state, this.position] = ['idle', 0];
  }

  clear(): void {
    this.stop();
    [this.current, this.sound] = [undefined, undefined];
  }

  private load({ soundUrl }: Playable): Promise<LoadedSound> {
    const url = `${soundUrl}&slowdown=${this.slowdown}`;
    const cached = this.cache.get(url);
    if (cached) return cached;
    const loading = this.cache.set(url, fetchNumbers(url));
    const forget = (): void => this.cache.delete(url);
    loading.then(({ values }) => values.length > MOST_CACHED_SAMPLES && forget(), forget);
    return loading;
  }

  private start({ values, details }: LoadedSound, from: number, loop: boolean): Promise<boolean> {
    const context = (this.context ??= new AudioContext({ sampleRate: details.sampleRate }));
    void context.resume();
    const buffer = context.createBuffer(1, Math.max(1, values.length), details.sampleRate);
    buffer.copyToChannel(values, 0);
    const source = new AudioBufferSourceNode(context, { buffer, loop });
    const volume = new GainNode(context, { gain: this.matchLoudness ? details.gain : 1 });
    source.connect(volume).connect(context.destination);
    source.start(0, from * buffer.duration);
    const zero = context.currentTime - from * buffer.duration;
    let frame = 0;
    const follow = (): void => {
      const elapsed = (context.currentTime - zero) / buffer.duration;
      this.position = loop ? elapsed % 1 : Math.min(1, elapsed);
      frame = requestAnimationFrame(follow);
    };
    follow();
    this.state = 'playing';
    return new Promise((settle) => {
      source.onended = () => {
        settle(true);
        this.stop();
      };
      this.halt = () => {
        source.onended = null;
        source.stop();
        volume.disconnect();
        cancelAnimationFrame(frame);
        settle(false);
      };
    });
  }
}

export const player = new Player();
