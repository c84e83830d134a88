import type { MorphView, Space } from '../../src/api/views.js';
import { app } from '../state/app.svelte.js';
import { dialogs } from '../state/dialogs.svelte.js';

export const LAYERS = ['original', 'denoised', 'synthetic'] as const;
export type Layer = (typeof LAYERS)[number];

/** Indices count among the analysed calls. `to` is unset while the user is choosing it. */
interface Morph {
  readonly from: number;
  readonly to?: number;
  readonly revision?: number;
}

/** How the map is set up. It outlasts the view, so that a visit to the recording loses nothing. */
class Explore {
  space = $state<Space>('pca');
  axes = $state([0, 1]);
  layers = $state<Record<Layer, boolean>>({ original: true, denoised: false, synthetic: true });
  /** Unset until the user chooses. */
  colourKey = $state<string>();
  query = $state('');
  /** What the legend has switched off: categories, or values outside a range. */
  hidden = $state.raw<readonly string[]>([]);
  range = $state<{ low?: number; high?: number }>({});
  lasso = $state(false);
  /** The path of the morph once it is known, and how far along it the user is, from 0 to 1. */
  path = $state.raw<MorphView>();
  position = $state(0);
  private lastMorph = $state.raw<Morph>();

  get morph(): Morph | undefined {
    return this.lastMorph?.revision === app.resultsRevision ? this.lastMorph : undefined;
  }

  get choosingEnd(): boolean {
    return this.morph !== undefined && this.morph.to === undefined;
  }

  colourBy(key: string): void {
    [this.colourKey, this.hidden, this.range] = [key, [], {}];
  }

  startMorph(from: number): void {
    this.lastMorph = { from, revision: app.resultsRevision };
  }

  async endMorph(to: number): Promise<void> {
    const { morph } = this;
    if (!morph || morph.from === to) return;
    const text =
      'They belong to separate types or parts, with no recorded calls in between. Part of the morph would be a guess, unlike anything the birds produced.';
    const separate = app.results?.calls[morph.from].part !== app.results?.calls[to].part;
    if (separate && !(await dialogs.ask({ title: 'These calls are not connected', text, answers: ['Morph anyway'] })))
      return;
    [this.lastMorph, this.position] = [{ ...morph, to }, 0];
  }

  closeMorph(): void {
    this.lastMorph = undefined;
  }
}

export const explore = new Explore();
