// The things that can be seen and heard, as the player and the spectrograms take them.
import { DEFAULT_THOROUGHNESS } from '../../src/analysis/settings.js';
import type { Box, ProjectCall } from '../../src/api/views.js';
import type { Playable } from '../sound/player.svelte.js';
import { address } from './api.js';
import { app } from './app.svelte.js';
import { clock, kilohertz } from './format.js';

export interface ShownCall extends Playable {
  readonly spectrogramUrl: string;
}

/** A longer stretch would be slow to start. Most songs are shorter. */
const LONGEST_WHOLE_SECONDS = 6;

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

function bandOf({ lowHz, highHz }: Partial<Box>): { query: Record<string, number>; words: string } {
  if (lowHz === undefined && highHz === undefined) return { query: {}, words: '' };
  const words = `, ${kilohertz(lowHz ?? 0)} ${highHz === undefined ? 'kHz and up' : `to ${kilohertz(highHz)} kHz`}`;
  return { query: { lowHz: lowHz ?? 0, ...(highHz !== undefined && { highHz }) }, words };
}

/** A marked call, whether or not it has been analysed. */
export function callSound(call: ProjectCall, { onlyBand = false } = {}): Playable {
  const { id, recording, startSeconds, endSeconds } = call;
  const { query, words } = bandOf(onlyBand ? call : {});
  const soundUrl = address('recordings/call-sound', { id, ...query, revision: app.status.projectRevision });
  return { soundUrl, kind: 'original', title: id + words, span: { recording, startSeconds, endSeconds } };
}

/** A stretch of a recording, of any length, and only within its band if it has one. */
export function spanSound(recording: string, box: Box): Playable {
  const [{ startSeconds, endSeconds }, { query, words }] = [box, bandOf(box)];
  const at = (route: string, start: number, end: number): string =>
    address(route, { recording, start, end, ...query, revision: app.status.projectRevision });
  return {
    soundUrl: at('recordings/sound', startSeconds, endSeconds),
    partUrl:
      endSeconds - startSeconds > LONGEST_WHOLE_SECONDS ? (start, end) => at('recordings/part', start, end) : undefined,
    kind: 'original',
    title: `${recording}, ${clock(startSeconds, 2)} to ${clock(endSeconds, 2)}${words}`,
    span: { recording, startSeconds, endSeconds },
  };
}
