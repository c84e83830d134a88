// The things that can be seen and heard, as the player and the spectrograms take them.
import { DEFAULT_THOROUGHNESS } from '../../src/analysis/settings.js';
import type { ProjectCall } from '../../src/api/views.js';
import type { Playable } from '../sound/player.svelte.js';
import { address } from './api.js';
import { app } from './app.svelte.js';
import { clock } from './format.js';

export interface ShownCall extends Playable {
  readonly spectrogramUrl: string;
}

export type Version = 'original' | 'denoised' | 'removed';

/** The revision is in the address only so that nothing cached from earlier results is taken for these. */
function addresses(
  query: Record<string, string | number>,
  version: unknown = app.typesRevision,
): Pick<ShownCall, 'soundUrl' | 'spectrogramUrl'> {
  const full = { ...query, revision: `${app.resultsRevision}-${version}` };
  return { soundUrl: address('results/sound', full), spectrogramUrl: address('results/spectrogram', full) };
}

export function resultId(index: number): string {
  return app.results?.calls[index]?.id ?? '';
}

/** The project's thoroughness, where the results were made with another. Denoised calls follow it without a new run. */
export function triedThoroughness(): { thoroughness?: string } {
  const [now, then] = [app.project, app.results].map((each) => each?.settings.thoroughness ?? DEFAULT_THOROUGHNESS);
  return now === then ? {} : { thoroughness: String(now) };
}

/** `index` counts among the analysed calls. */
export function shownReal(index: number, kind: Version): ShownCall {
  const twin = (): ShownCall => shownReal(index, kind === 'original' ? 'denoised' : 'original');
  const { results } = app;
  const tried = kind === 'original' ? {} : triedThoroughness();
  return {
    ...addresses({ kind, index, ...tried }, results?.types[results.calls[index]?.type]?.version),
    kind,
    title: resultId(index),
    twin,
  };
}

export function shownSynthetic(index: number, title: string): ShownCall {
  return { ...addresses({ kind: 'synthetic', index }), kind: 'synthetic', title };
}

export function shownMorph(from: number, to: number, position: number): ShownCall {
  const title = `${Math.round(100 * position)}% of the way from A to B`;
  return { ...addresses({ kind: 'morph', from, to, position }), kind: 'synthetic', title };
}

/** A marked call, whether or not it has been analysed. */
export function callSound({ id, recording, startSeconds, endSeconds }: ProjectCall): Playable {
  const soundUrl = address('recordings/call-sound', { id, revision: app.status.projectRevision });
  return { soundUrl, kind: 'original', title: id, span: { recording, startSeconds, endSeconds } };
}

export function spanSound(recording: string, startSeconds: number, endSeconds: number): Playable {
  const query = { recording, start: startSeconds, end: endSeconds, revision: app.status.projectRevision };
  const title = `${recording}, ${clock(startSeconds, 2)} to ${clock(endSeconds, 2)}`;
  return {
    soundUrl: address('recordings/sound', query),
    kind: 'original',
    title,
    span: { recording, startSeconds, endSeconds },
  };
}
