import { median } from '../numerics/summary.js';
import type { Analysis } from './analysis.js';
import { CLEARLY_AUDIBLE } from './denoising/audible.js';
import type { Projected } from './projection/project.js';

/** `3 calls (a, b, c)`, with no more than three ids. */
function listed(ids: readonly string[]): string {
  return `${ids.length} ${ids.length === 1 ? 'call' : 'calls'} (${ids.slice(0, 3).join(', ')}${ids.length > 3 ? ', …' : ''})`;
}

/** What a user should know before trusting the result. */
export function warningsAbout(
  { calls, clips, observations, audible, grid }: Projected,
  { syntheticQuality }: Pick<Analysis, 'syntheticQuality'>,
): string[] {
  const about = (applies: (index: number) => boolean, say: (which: string) => string): string[] => {
    const ids = calls.filter((_, index) => applies(index)).map(({ call }) => call.id);
    return ids.length > 0 ? [say(listed(ids))] : [];
  };
  const reachSeconds = ((grid.frames >> 1) * grid.hopSamples + grid.windowSamples) / grid.sampleRate;
  const overruns = (index: number): boolean => {
    const { call, startSeconds } = calls[index];
    const centre = startSeconds + clips[index].centreSeconds;
    return Math.max(centre - call.startSeconds, call.endSeconds - centre) > reachSeconds;
  };
  const rates = [...new Set(clips.map(({ sampleRate }) => sampleRate))].sort((a, b) => a - b);
  const topHz = Math.round(((grid.firstBin + grid.bins - 1) * grid.sampleRate) / grid.fftSize);
  const { spread = 1, blur = 1 } = syntheticQuality ?? {};
  const faint = median(observations.map(({ prominence }) => prominence)) < CLEARLY_AUDIBLE;
  return [
    ...(faint
      ? [
          'Most calls barely stand out from the background, so much of what varies is noise. Check the selections and the channel.',
        ]
      : []),
    ...about(
      (index) => !audible[index],
      (which) => `In ${which}, nothing stands out from the background. Check those selections: they count as outliers.`,
    ),
    ...about(
      (index) => !calls[index].hasMargin,
      (which) => `There is no background around ${which}, so the noise was judged from the call's own quiet moments.`,
    ),
    ...about(
      overruns,
      (which) => `The spectrograms are too short to show the ends of ${which}. Set a longer length to include them.`,
    ),
    ...(rates.length > 1
      ? [`The recordings have different sample rates (${rates.join(', ')} Hz). They are compared up to ${topHz} Hz.`]
      : []),
    ...(spread < 0.8 ? [`The synthetic calls vary only ${Math.round(100 * spread)}% as much as the real ones.`] : []),
    ...(blur > 1.25
      ? [`The synthetic calls are blurred: they cover ${blur.toFixed(1)} times as many cells as the real ones.`]
      : []),
  ];
}
