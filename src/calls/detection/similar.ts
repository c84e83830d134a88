import { InputError } from '../../core/errors.js';
import { defineTask, type Context } from '../../core/tasks.js';
import type { Call, Recording } from '../collection.js';
import { assignIds } from '../import/call-ids.js';
import { secondsOf } from '../import/recordings.js';
import { findMatches } from './correlate.js';
import { roundSeconds } from './energy.js';
import { readFeatures, type Features } from './features.js';
import { coincide, searchPieces, timeScale, widen } from './pieces.js';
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

function hitsOf(
  features: Features,
  { grid, pattern, margin, seconds, band, label, threshold }: Template,
  { recording }: Stretch,
): Hit[] {
  return findMatches(features, pattern, grid.bins, margin, threshold).map(({ frame, similarity }) => {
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
  async ({ piece, templates }: { piece: Stretch; templates: readonly Template[] }) => {
    const hits: Hit[] = [];
    let features: Features | undefined;
    for (const [index, template] of templates.entries()) {
      const { grid, seconds } = template;
      if (grid.lowHz >= piece.recording.info.sampleRate / 2) continue;
      const margin = 2 * seconds + 3 * timeScale(grid);
      if (!features || grid !== templates[index - 1].grid)
        features = await readFeatures(widen(piece, margin, margin), grid);
      const inPiece = (hit: Hit): boolean => hit.endSeconds > piece.startSeconds && hit.startSeconds < piece.endSeconds;
      for (const hit of hitsOf(features, template, piece)) if (inPiece(hit)) hits.push(hit);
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
  context: Context,
): Promise<FoundCalls> {
  if (similarity !== undefined && !(similarity > 0 && similarity <= 1))
    throw new InputError(`The similarity must be above 0 and at most 1, not ${similarity}.`);
  const learnt = await makeTemplates(examples, recordings, context);
  const templates = learnt.map((template) => ({ ...template, threshold: similarity ?? template.threshold }));
  const band = {
    lowHz: Math.min(...templates.map(({ grid }) => grid.lowHz)),
    highHz: Math.max(...templates.map(({ grid }) => grid.highHz)),
  };
  const search = (piece: Stretch): Promise<Hit[]> => context.runner.run(matchTask, { piece, templates });
  const { found, problems } = await searchPieces(recordings, band, search, {
    context,
    stage: 'Finding similar calls',
    existing,
  });
  const calls = found.map(({ recording, similarity: score, ...hit }) => ({
    recording: recording.name,
    ...hit,
    covariates: { ...recording.info.metadata, similarity: score.toFixed(3) },
  }));
  return { calls: assignIds(calls, recordings, existing), problems };
}
