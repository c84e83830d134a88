import type { Call } from '../collection/collection.js';
import { plural } from '../core/words.js';
import { median } from '../numerics/summary.js';
import type { Overview, Pca, SyntheticQuality } from './analysis.js';
import { durationOf } from './cutting/cut.js';
import { CLEARLY_AUDIBLE } from './spectrograms/audible.js';
import type { Standing } from './spectrograms/filter-alone.js';

/**
 * The grid is cut to fit all but the longest few calls, so a few always pass it. That matters once a `share` of them
 * are `slight` times its length, or for one that is `gross` times, which is most often a box over several calls.
 */
const OVERRUN = { slight: 1.2, share: 0.05, gross: 3 };

/** `3 calls (a, b, c)`, with no more than three ids. */
function counted(ids: readonly string[]): string {
  return `${ids.length} ${ids.length === 1 ? 'call' : 'calls'} (${ids.slice(0, 3).join(', ')}${ids.length > 3 ? ', …' : ''})`;
}

/** The calls that share a quarter or more of the shorter one's time with another. */
function overlaps(calls: readonly Call[]): Set<Call> {
  const found = new Set<Call>();
  const latest = new Map<string, Call>();
  for (const call of calls.toSorted((a, b) => a.startSeconds - b.startSeconds)) {
    const track = `${call.channel} ${call.recording}`;
    const earlier = latest.get(track);
    if (earlier && earlier.endSeconds - call.startSeconds >= Math.min(durationOf(call), durationOf(earlier)) / 4)
      found.add(earlier).add(call);
    if (!earlier || call.endSeconds > earlier.endSeconds) latest.set(track, call);
  }
  return found;
}

function copies(recordings: Overview['recordings']): string[] {
  const first = new Map<string, string>();
  const pairs = recordings.flatMap(({ name, sha256, channel }) => {
    const original = first.get(`${sha256} ${channel}`);
    if (original === undefined) first.set(`${sha256} ${channel}`, name);
    return original === undefined ? [] : [`${name} is a copy of ${original}`];
  });
  const more =
    pairs.length > 1
      ? `, and ${plural(pairs.length - 1, 'more recording')} ${pairs.length === 2 ? 'is a copy' : 'are copies'}`
      : '';
  return pairs
    .slice(0, 1)
    .map(
      (pair) => `${pair}${more}. Calls marked in both count twice, which makes differences look surer than they are.`,
    );
}

/** What a user should know before trusting the result. */
export function warningsAbout(
  { calls, grid }: Pca,
  filtered: readonly Standing[],
  recordings: Overview['recordings'],
): string[] {
  const about = (applies: (index: number) => boolean, say: (which: string) => string): string[] => {
    const ids = calls.filter((_, index) => applies(index)).map(({ call }) => call.id);
    return ids.length > 0 ? [say(counted(ids))] : [];
  };
  const gridSeconds = (grid.frames * grid.hopSamples + grid.windowSamples) / grid.sampleRate;
  const overruns = ({ call }: Pca['calls'][number], times: number): boolean => durationOf(call) > times * gridSeconds;
  const areMany = calls.filter((call) => overruns(call, OVERRUN.slight)).length > OVERRUN.share * calls.length;
  const rates = [...new Set(calls.map(({ sampleRate }) => sampleRate))].sort((a, b) => a - b);
  const topHz = Math.round(((grid.firstBin + grid.bins - 1) * grid.sampleRate) / grid.fftSize);
  const overlapping = overlaps(calls.map(({ call }) => call));
  const faint = median(filtered.map(({ prominence }) => prominence)) < CLEARLY_AUDIBLE;
  return [
    ...(faint
      ? [
          'Most calls barely stand out from the background, so much of what varies is noise. Check the selections and the channel.',
        ]
      : []),
    ...about(
      (index) => calls[index].missed,
      (which) =>
        `The band leaves out most of ${which}, so those have no measurements and their place on the map means little. Widen it, or analyse them by themselves.`,
    ),
    ...about(
      (index) => overlapping.has(calls[index].call),
      (which) =>
        `${which} overlap another selection in time. Each holds both sounds on the map; only its measurements keep to its own box.`,
    ),
    ...about(
      (index) => calls[index].clipped === true,
      (which) =>
        `The sound is clipped in ${which}. Clipping adds harmonics, so bandwidth and entropy come out too high. Each is marked as clipped; consider leaving those out.`,
    ),
    ...about(
      (index) => calls[index].damaged === true,
      (which) =>
        `The recording is damaged within ${which}, so part of the sound is missing from the measurements. Each is marked as damaged; consider leaving those out.`,
    ),
    ...copies(recordings),
    ...about(
      (index) => !calls[index].audible && !calls[index].missed,
      (which) => `In ${which}, nothing stands out from the background. Check those selections: they count as outliers.`,
    ),
    ...about(
      (index) => calls[index].snrDb === undefined,
      (which) => `There is no background around ${which}, so the noise was judged from the call's own quiet moments.`,
    ),
    ...about(
      (index) => overruns(calls[index], areMany ? OVERRUN.slight : OVERRUN.gross),
      (which) =>
        `The spectrograms are too short to show the ends of ${which}, so tests across all the calls miss them. ` +
        (areMany
          ? 'Compare one type at a time, or set a longer length.'
          : 'Each is several times as long as the others: check that its box holds just one call.'),
    ),
    ...(rates.length > 1
      ? [`The recordings have different sample rates (${rates.join(', ')} Hz). They are compared up to ${topHz} Hz.`]
      : []),
  ];
}

export function warningsAboutSynthetic({ spread, blur }: SyntheticQuality = { spread: 1, blur: 1 }): string[] {
  return [
    ...(spread < 0.8 ? [`The synthetic calls vary only ${Math.round(100 * spread)}% as much as the real ones.`] : []),
    ...(blur > 1.25
      ? [`The synthetic calls are blurred: they cover ${blur.toFixed(1)} times as many cells as the real ones.`]
      : []),
  ];
}
