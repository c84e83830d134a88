import { InputError } from '../../core/errors.js';
import { defineTask, type Context } from '../../core/tasks.js';
import type { Call, Recording } from '../collection.js';
import { assignIds } from '../import/call-ids.js';
import { groupBy } from '../import/match-files.js';
import { secondsOf } from '../import/recordings.js';
import { findMatches } from './correlate.js';
import { roundSeconds } from './energy.js';
import { readFeatures, type Features } from './features.js';
import { coincide, notYetMarked, searchPieces, timeScale, widen, withFewThreads } from './pieces.js';
import { makeTemplates, type Template } from './templates.js';
import type { Box, FoundCalls, SimilarOptions, Stretch } from './types.js';

interface Hit extends Box {
  readonly label: string;
  readonly similarity: number;
}

export interface SimilarSearch extends SimilarOptions {
  readonly examples: readonly Call[];
  /** Calls that are marked already. Matches on them are left out. Default: none, so the examples are found again. */
  readonly existing?: readonly Call[];
}

const THRESHOLD = { least: 0.6, most: 0.85, step: 0.005, usual: 0.73, doubt: 0.08, blur: 0.025 };

/** Matches score high and look-alikes lower. The threshold goes in the valley between them, leaning to the usual place. */
function chooseThreshold(hits: readonly Hit[]): number {
  const { least, most, step, usual, doubt, blur } = THRESHOLD;
  let best = { threshold: usual, cost: Infinity };
  for (let threshold = least; threshold <= most; threshold += step) {
    const crowding = hits.reduce(
      (total, { similarity }) => total + Math.exp(-0.5 * ((similarity - threshold) / blur) ** 2),
      0.5,
    );
    const cost = crowding * Math.exp(0.5 * ((threshold - usual) / doubt) ** 2);
    if (cost < best.cost) best = { threshold, cost };
  }
  return best.threshold;
}

function hitsOf(
  features: Features,
  { grid, pattern, margin, seconds, band, label }: Template,
  { recording }: Stretch,
  least: number,
): Hit[] {
  return findMatches(features, pattern, grid.bins, margin, least).map(({ frame, similarity }) => {
    const centre = features.firstSeconds + (frame + (pattern.length / grid.bins - 1) / 2) * features.hopSeconds;
    return {
      startSeconds: roundSeconds(Math.max(0, centre - seconds / 2)),
      endSeconds: Math.min(secondsOf(recording), roundSeconds(centre + seconds / 2)),
      lowHz: band.lowHz,
      highHz: Math.min(band.highHz, recording.info.sampleRate / 2),
      label,
      similarity,
    };
  });
}

/** Where two templates match one sound, the closer one has it. */
export const matchTask = defineTask(
  'import/match',
  async ({ piece, templates, least }: { piece: Stretch; templates: readonly Template[]; least: number }) => {
    const hits: Hit[] = [];
    let features: Features | undefined;
    for (const [index, template] of templates.entries()) {
      const { grid, seconds } = template;
      if (grid.lowHz >= piece.recording.info.sampleRate / 2) continue;
      const margin = 2 * seconds + 3 * timeScale(grid);
      if (!features || grid !== templates[index - 1].grid)
        features = await readFeatures(widen(piece, margin, margin), grid);
      const inPiece = (hit: Hit): boolean => hit.endSeconds > piece.startSeconds && hit.startSeconds < piece.endSeconds;
      for (const hit of hitsOf(features, template, piece, least)) if (inPiece(hit)) hits.push(hit);
    }
    const kept: Hit[] = [];
    for (const hit of hits.sort((a, b) => b.similarity - a.similarity))
      if (!kept.some((other) => coincide(other, hit))) kept.push(hit);
    return kept.sort((a, b) => a.startSeconds - b.startSeconds);
  },
);

/** Finds more calls like the examples. Each takes its example's label, and has its `similarity` as a covariate. */
export async function findSimilar(
  recordings: readonly Recording[],
  { examples, existing = [], similarity }: SimilarSearch,
  given: Context,
): Promise<FoundCalls> {
  if (similarity !== undefined && !(similarity > 0 && similarity <= 1))
    throw new InputError(`The similarity must be above 0 and at most 1, not ${similarity}.`);
  const context = withFewThreads(given, recordings);
  const templates = await makeTemplates(examples, recordings, context);
  const least = similarity ?? THRESHOLD.least - 2 * THRESHOLD.blur;
  const band = {
    lowHz: Math.min(...templates.map(({ grid }) => grid.lowHz)),
    highHz: Math.max(...templates.map(({ grid }) => grid.highHz)),
  };
  const search = (piece: Stretch): Promise<Hit[]> => context.runner.run(matchTask, { piece, templates, least });
  const { found, problems } = await searchPieces(recordings, band, search, { context, stage: 'Finding similar calls' });
  // Calls that are marked already still help to show where the matches end and the look-alikes begin.
  const thresholds = new Map(
    [...groupBy(found, ({ label }) => label)].map(([label, hits]) => [label, similarity ?? chooseThreshold(hits)]),
  );
  const matches = found.filter((hit) => hit.similarity >= (thresholds.get(hit.label) as number));
  const calls = notYetMarked(matches, existing).map(({ recording, similarity: score, ...hit }) => ({
    recording: recording.name,
    ...hit,
    covariates: { ...recording.info.metadata, similarity: score.toFixed(3) },
  }));
  return { calls: assignIds(calls, recordings, existing), problems };
}
