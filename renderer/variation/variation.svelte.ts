import { SvelteMap } from 'svelte/reactivity';
import type { ColumnsView, StandIn } from '../../src/api/variation.js';
import type { Inks } from '../../src/statistics/charts/key.js';
import type { Reading } from '../../src/statistics/design/variables.js';
import { categoryColours } from '../components/palette.js';
import { address, request } from '../state/api.js';
import { app } from '../state/app.svelte.js';
import { selection } from '../state/selection.svelte.js';
import { shownReal, type ShownCall } from '../state/shown-calls.js';
import { theme } from '../state/theme.svelte.js';

export type Page = 'axes' | 'individuality' | 'geography' | 'design';
type Query = Record<string, string | number>;

/** What the user has asked, which stays when they look at another view, and is offered when they export. */
class Questions {
  /** A column to compare by, or else one of the other pages. */
  column = $state<string>();
  page = $state<Page>('axes');
  /** Whether the statistics under an answer are shown. */
  unfolded = $state(false);
  readonly readings = new SvelteMap<string, Reading>();
  readonly asked = new SvelteMap<string, boolean>();

  /** As `--compare` takes it. */
  requestFor({ column, readings }: ColumnsView[number]): string {
    const chosen = this.readings.get(column);
    return chosen && readings.includes(chosen) && chosen !== readings[0] ? `${column}:${chosen}` : column;
  }
}

export const questions = new Questions();

/** The revisions are in the address so that nothing cached from other results or covariates is taken for these. */
export function variationAddress(route: string, query: Query = {}): string {
  const { type } = selection;
  return address(`variation${route}`, {
    ...query,
    ...(type ? { type } : {}),
    revision: `${app.resultsRevision}.${app.status.projectRevision}`,
  });
}

export async function fetchVariation<Body>(route: string, signal: AbortSignal, query?: Query): Promise<Body> {
  return (await request(variationAddress(route, query), { signal })).json();
}

export function standInSource(standIn: StandIn, title: string): ShownCall {
  const [soundUrl, spectrogramUrl] = ['/sound', '/spectrogram'].map((route) => variationAddress(route, standIn));
  return { soundUrl, spectrogramUrl, kind: 'synthetic', title };
}

/** A real call, drawn on the axes that every call in Variation shares. */
export function realSource(index: number, kind: 'original' | 'denoised'): ShownCall {
  return { ...shownReal(index, kind), spectrogramUrl: variationAddress('/real', { index, kind }) };
}

export const inks = (): Inks => ({ accent: 'var(--accent)', groups: categoryColours(theme.dark) });
