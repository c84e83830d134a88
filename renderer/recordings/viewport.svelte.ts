import type { Preferences } from '../../src/api/preferences.js';
import type { Box, ProjectRecording } from '../../src/api/views.js';
import { clamp } from '../state/format.js';
import { preferences } from '../state/preferences.svelte.js';

const FEWEST_SAMPLES = 64;
/** About an hour and a half at 48 kHz. A wider view would take too long to read. */
const MOST_SAMPLES = 2 ** 28;
const FIRST_VIEW_SAMPLES = 2 ** 19;

type Scale = NonNullable<Preferences['scales']>[string];

/** The stretch of a recording that is in sight, and its place on the screen in CSS pixels. */
export class Viewport {
  width = $state(1);
  height = $state(1);
  startSeconds = $state(0);
  spanSeconds = $state(1);
  /** Where playing starts. */
  cursorSeconds = $state(0);
  /** What the user has dragged over. It is no call until they say so. */
  stretch = $state.raw<Box>();
  readonly sampleRate: number;
  readonly totalSeconds: number;

  constructor({ sampleRate, frames }: Pick<ProjectRecording['info'], 'sampleRate' | 'frames'>) {
    this.sampleRate = sampleRate;
    this.totalSeconds = frames / sampleRate;
    this.show(0, FIRST_VIEW_SAMPLES / sampleRate);
  }

  get endSeconds(): number {
    return this.startSeconds + this.spanSeconds;
  }

  /** How the user likes recordings of this sample rate drawn. */
  get scale(): Scale {
    return preferences.current.scales?.[this.sampleRate] ?? {};
  }

  rescale(change: Scale): void {
    preferences.set({ scales: { ...preferences.current.scales, [this.sampleRate]: { ...this.scale, ...change } } });
  }

  get highHz(): number {
    return Math.min(this.scale.highHz ?? Infinity, this.sampleRate / 2);
  }

  get lowHz(): number {
    return (this.scale.lowHz ?? 0) < this.highHz ? (this.scale.lowHz ?? 0) : 0;
  }

  /** By default about 10 ms for birds, and 512 samples for bats. */
  get windowSamples(): number {
    return this.scale.windowSamples ?? clamp(2 ** Math.round(Math.log2(0.01 * this.sampleRate)), 128, 512);
  }

  x(seconds: number): number {
    return ((seconds - this.startSeconds) / this.spanSeconds) * this.width;
  }

  y(hertz: number): number {
    return ((this.highHz - hertz) / (this.highHz - this.lowHz)) * this.height;
  }

  secondsAt(x: number): number {
    return this.startSeconds + (x / this.width) * this.spanSeconds;
  }

  hertzAt(y: number): number {
    return this.highHz - (y / this.height) * (this.highHz - this.lowHz);
  }

  show(startSeconds: number, spanSeconds: number): void {
    const span = this.allowedSpan(spanSeconds);
    this.spanSeconds = span;
    this.startSeconds = clamp(startSeconds, 0, this.totalSeconds - span);
  }

  /** Keeps what is at `anchor`, a share of the width, where it is. */
  zoom(factor: number, anchor = 0.5): void {
    const span = this.allowedSpan(this.spanSeconds / factor);
    this.show(this.startSeconds + anchor * (this.spanSeconds - span), span);
  }

  scroll(widths: number): void {
    this.show(this.startSeconds + widths * this.spanSeconds, this.spanSeconds);
  }

  /** Fills the view with a stretch, and a little of what lies around it. */
  zoomTo({ startSeconds, endSeconds }: Box): void {
    const margin = 0.05 * (endSeconds - startSeconds);
    this.show(startSeconds - margin, endSeconds - startSeconds + 2 * margin);
  }

  holds(seconds: number): boolean {
    return seconds >= this.startSeconds && seconds <= this.endSeconds;
  }

  /** Moves only if the stretch is out of sight, or too small to see. */
  reveal({ startSeconds, endSeconds }: { startSeconds: number; endSeconds: number }): void {
    const length = endSeconds - startSeconds;
    const span = clamp(this.spanSeconds, 1.2 * length, 25 * length);
    if (span === this.spanSeconds && startSeconds >= this.startSeconds && endSeconds <= this.endSeconds) return;
    this.show((startSeconds + endSeconds - span) / 2, span);
  }

  private allowedSpan(seconds: number): number {
    return Math.min(
      this.totalSeconds,
      clamp(seconds * this.sampleRate, FEWEST_SAMPLES, MOST_SAMPLES) / this.sampleRate,
    );
  }
}
