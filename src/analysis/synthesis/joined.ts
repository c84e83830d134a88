// Calls of two types have no model in common. A morph between them runs through one that is made for it alone.
import { row, selectRows } from '../../numerics/matrix.js';
import type { Overview } from '../analysis.js';
import type { Decoder, DecodingModel } from './types.js';

function joinedDecoder({ decoder: first, parts }: DecodingModel, { decoder: second }: DecodingModel): Decoder {
  return {
    spaces: [...first.spaces, ...second.spaces.map((space) => ({ ...space, part: space.part + parts.length }))],
    points: [...first.points, ...second.points],
    places: [...first.places, ...second.places],
    reaches: [...first.reaches, ...second.reaches],
  };
}

/** The calls of both models, the first's first, on the overview's grid and axes. They share no part and no neighbours. */
export function joinedModel(overview: Overview, first: DecodingModel, second: DecodingModel): DecodingModel {
  const { settings, grid, axes, explainedVariance } = overview;
  const members = [...first.members, ...second.members];
  const [scores, features, diffusion] = [overview.scores, overview.features, overview.diffusion].map((all) =>
    selectRows(all, members),
  );
  const points = members.map((_, call) => [...row(scores, call)]);
  const calls = [...first.calls, ...second.calls.map((call) => ({ ...call, part: call.part + first.parts.length }))];
  return {
    unsorted: false,
    clear: true,
    ...{ settings, grid, axes, explainedVariance, members, scores, features, diffusion },
    key: `${first.key}+${second.key}`,
    calls: calls.map((call, i) => ({ ...call, centreSeconds: overview.calls[members[i]].centreSeconds })),
    parts: [...first.parts, ...second.parts],
    neighbours: [...first.neighbours, ...second.neighbours.map((others) => others.map((i) => i + first.calls.length))],
    denoisedScores: scores,
    denoisedDiffusion: diffusion,
    warnings: [],
    // The paper's points are scores, and only the overview's are common to both.
    decoder: { ...joinedDecoder(first, second), ...(settings.method === 'paper' && { points, places: points }) },
  };
}
