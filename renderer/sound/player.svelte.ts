import { fetchNumbers } from '../state/api.js';
import { Cache } from '../state/cache.js';
import { notices } from '../state/notices.svelte.js';
import { Voice, type LoadedSound } from './voices.js';

export interface Playable {
  readonly soundUrl: string;
  readonly title: string;
  /** The blind test plays `hidden` sounds, and afterwards `real` ones. */
  readonly kind: 'original' | 'denoised' | 'removed' | 'synthetic' | 'hidden' | 'real';
  /** The denoised version of an original, and the other way round. */
  readonly twin?: () => Playable;
  readonly span?: { readonly recording: string; readonly startSeconds: number; readonly endSeconds: number };
  /** For a span that is too long to load at once: the address of a part of it. */
  readonly partUrl?: (startSeconds: number, endSeconds: number) => string;
}

const CACHED_SOUNDS = 48;
const MOST_CACHED_SAMPLES = 2 ** 20;
/** Short enough to start at once. Two parts are kept queued, which outlasts a busy moment. */
const PART_SECONDS = 2;

/** The one voice of the app. */
class Player {
  current = $state.raw<Playable>();
  sound = $state.raw<LoadedSound>();
  state = $state<'idle' | 'loading' | 'playing'>('idle');
  /** From 0 to 1. */
  position = $state(0);
  loop = $state(false);
  slowdown = $state(1);
  matchLoudness = $state(true);

  /** How many times slower than life the sound is, which for ultrasound is more than was asked for. */
  slowedBy = $state(1);

  private voice?: Voice;
  private readonly cache = new Cache<Promise<LoadedSound>>(CACHED_SOUNDS);

  /** The moment of a recording that is being heard. */
  secondsIn(recording: string): number | undefined {
    const span = this.state === 'playing' ? this.current?.span : undefined;
    if (span?.recording !== recording) return undefined;
    return span.startSeconds + this.position * (span.endSeconds - span.startSeconds);
  }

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
    const voice = (this.voice = new Voice());
    if (playable.soundUrl !== this.current?.soundUrl) this.sound = undefined;
    [this.current, this.state] = [playable, 'loading'];
    try {
      await (playable.partUrl ? this.playParts(voice, playable, from) : this.playWhole(voice, playable, from, once));
    } catch (error) {
      if (voice === this.voice) this.stop();
      notices.fail(error);
    }
    if (voice !== this.voice) return false;
    this.stop();
    return true;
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
    this.voice?.stop();
    this.voice = undefined;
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

  /** Tells whether the voice is still wanted, and if so shows that it plays. */
  private begin(voice: Voice, { details }: LoadedSound): boolean {
    if (voice !== this.voice) return false;
    const follow = (): void => {
      if (voice !== this.voice) return;
      this.position = voice.position;
      requestAnimationFrame(follow);
    };
    if (this.state !== 'playing') queueMicrotask(follow);
    [this.state, this.slowedBy] = ['playing', details.slowdown];
    return true;
  }

  private async playWhole(voice: Voice, playable: Playable, skip: number, once: boolean): Promise<void> {
    const sound = await this.load(playable);
    if (!this.begin(voice, sound)) return;
    this.sound = sound;
    await voice.queue(sound, { gain: this.matchLoudness ? sound.details.gain : 1, skip, loop: this.loop && !once });
  }

  private async playParts(voice: Voice, { span, partUrl }: Playable, skip: number): Promise<void> {
    if (!span || !partUrl) return;
    const seconds = span.endSeconds - span.startSeconds;
    const share = (time: number): number => (time - span.startSeconds) / seconds;
    const queued: Promise<void>[] = [];
    // It only ever goes down, so that the background does not swell between songs.
    let gain = Infinity;
    for (let start = span.startSeconds + skip * seconds; start < span.endSeconds;) {
      const end = Math.min(start + PART_SECONDS, span.endSeconds);
      const part: LoadedSound = await fetchNumbers(`${partUrl(start, end)}&slowdown=${this.slowdown}`);
      if (!this.begin(voice, part)) return;
      gain = this.matchLoudness ? Math.min(gain, part.details.gain) : 1;
      if (queued.push(voice.queue(part, { gain, from: share(start), to: share(end) })) > 2) await queued.shift();
      if (voice !== this.voice) return;
      start = end === span.endSeconds && this.loop ? span.startSeconds : end;
    }
    await Promise.all(queued);
  }
}

export const player = new Player();
