import type { MorphView, Space } from '../../src/api/views.js';
import { app } from '../state/app.svelte.js';
import { dialogs } from '../state/dialogs.svelte.js';
import { selection } from '../state/selection.svelte.js';

export const LAYERS = ['original', 'denoised', 'synthetic'] as const;
export type Layer = (typeof LAYERS)[number];

/** Indices count among the analysed calls. `to` is unset while the user is choosing it. */
interface Morph {
  readonly from: number;
  readonly to?: number;
  readonly revision: string;
}

/** How the map is set up. It outlasts the view, so that a visit to the recording loses nothing. */
class Explore {
  /** Unset until the user chooses. */
  chosenSpace = $state<Space>();
  /** The one that is shown. */
  space = $state<Space>('pca');
  spectrograms = $state(false);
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

  private get revision(): string {
    return `${app.resultsRevision} ${app.typesRevision} ${selection.type}`;
  }

  get morph(): Morph | undefined {
    return this.lastMorph?.revision === this.revision ? this.lastMorph : undefined;
  }

  get choosingEnd(): boolean {
    return this.morph !== undefined && this.morph.to === undefined;
  }

  colourBy(key: string): void {
    [this.colourKey, this.hidden, this.range] = [key, [], {}];
  }

  /** Opens one type's own map, or without a name the whole collection's. */
  showType(name?: string): void {
    const others =
      name === undefined ? [] : (app.results?.calls ?? []).filter(({ type }) => app.results?.types[type].name !== name);
    if (others.some(({ id }) => id === selection.call?.id)) selection.pick([]);
    [selection.type, selection.view, this.chosenSpace, this.hidden] = [name, 'explore', undefined, []];
  }

  startMorph(from: number): void {
    this.lastMorph = { from, revision: this.revision };
  }

  async endMorph(to: number): Promise<void> {
    const { morph } = this;
    if (!morph || morph.from === to) return;
    const text =
      'They belong to separate types or parts, with no recorded calls in between. Part of the morph would be a guess, unlike anything the birds produced.';
    const [first, second] = [morph.from, to].map((end) => app.results?.calls[end]);
    const separate = first?.type !== second?.type || first?.part !== second?.part;
    if (separate && !(await dialogs.ask({ title: 'These calls are not connected', text, answers: ['Morph anyway'] })))
      return;
    [this.lastMorph, this.position] = [{ ...morph, to }, 0];
  }

  closeMorph(): void {
    this.lastMorph = undefined;
  }
}

export const explore = new Explore();
