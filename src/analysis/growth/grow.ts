// Adds the calls of new recordings to an overview. Only they are read, and no old call moves.
import type { Call, Collection } from '../../collection/collection.js';
import { groupBy } from '../../core/group.js';
import type { Context } from '../../core/tasks.js';
import { fromRows, row, selectRows, zeros } from '../../numerics/matrix.js';
import type { AnalysisSettings, Overview, PartialModel, Results } from '../analysis.js';
import { clipOf } from '../common/clip.js';
import { REVISIONS } from '../common/revisions.js';
import { fingerprintOf, holdsSameSound, modelKeys, settingsAgree } from '../fingerprint.js';
import { featuresOf } from '../likeness/features.js';
import { lookAtCalls } from '../likeness/look.js';
import { centredCalls, centresOf } from '../pca/pca.js';
import { isAligned, isOutdated } from '../results.js';
import { warningsAboutLevel } from '../songs.js';
import { findTypesTask } from '../types/find.js';
import { cutTree, foundNames } from '../types/names.js';
import { warningsAbout } from '../warnings.js';
import { cutAdditions } from './cut.js';
import { grownMap } from './map.js';
import { carriedOver, grownFeatures } from './place.js';
import { grownTree } from './types.js';

/** The old calls that the new are compared with: enough to settle a turn of 60 axes, and to show each type's spread. */
const LANDMARKS = { inAll: 300, ofEachType: 8 };

const placeOf = ({ id, recording, startSeconds, endSeconds, lowHz, highHz, channel }: Call): string =>
  JSON.stringify([id, recording, startSeconds, endSeconds, lowHz, highHz, channel]);

/** A recording whose calls were only left out is not new. Choosing other labels asks another question. */
export function hasNewRecordings({ recordings, otherMarks = [] }: Overview, { calls }: Collection): boolean {
  const known = new Set([...recordings.map(({ name }) => name), ...otherMarks.map(({ recording }) => recording)]);
  return calls.some(({ recording }) => !known.has(recording));
}

/** Indices into `kept`, from all along each type. */
function landmarksOf(earlier: Overview, kept: readonly number[]): number[] {
  const names = foundNames(earlier);
  const types = [...groupBy(kept.keys(), (call) => names[kept[call]]).values()];
  return types.flatMap((members) => {
    const share = Math.max(LANDMARKS.ofEachType, Math.ceil(LANDMARKS.inAll / types.length));
    const count = Math.min(members.length, share);
    return Array.from({ length: count }, (_, i) => members[Math.floor((i * members.length) / count)]);
  });
}

/** The old calls that are still marked as they were, or none where the old overview cannot be built on. */
async function keptOf(
  earlier: Overview,
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
): Promise<number[]> {
  const isAlike =
    earlier.revisions.overview === REVISIONS.overview && settingsAgree(earlier.settings, settings, 'overview');
  if (!isAlike || earlier.similarity || !hasNewRecordings(earlier, collection)) return [];
  const channels = new Map(earlier.recordings.map(({ name, channel }) => [name, channel]));
  const same = new Set(
    collection.recordings.flatMap(({ name, channel }) => (channels.get(name) === channel ? name : [])),
  );
  const calls = collection.calls.filter(({ recording }) => same.has(recording));
  if (!(await holdsSameSound(earlier, { ...collection, calls }, context))) return [];
  const places = new Set(calls.map(placeOf));
  return [...earlier.calls.keys()].filter((index) => places.has(placeOf(earlier.calls[index].call)));
}

/** The models of the types that lost no call, under the keys that they would have now. */
function modelsKept({ models }: Results, kept: readonly number[], overview: Overview): PartialModel[] {
  const [indices, keyOf] = [new Map(kept.map((call, index) => [call, index])), modelKeys(overview)];
  return models.flatMap((model) => {
    const members = model.members.flatMap((call) => indices.get(call) ?? []);
    const holds =
      isAligned(model) && !isOutdated(model) && settingsAgree(model.settings, overview.settings, 'denoising');
    return holds && members.length === model.members.length
      ? { ...model, members, key: keyOf({ ...model, members }) }
      : [];
  });
}

/** Undefined where there are no new recordings, or the whole collection has to be analysed again. */
export async function grow(
  results: Results,
  collection: Collection,
  settings: AnalysisSettings,
  context: Context,
): Promise<Results | undefined> {
  const { overview: earlier } = results;
  const kept = await keptOf(earlier, collection, settings, context);
  const old = kept.map((call) => earlier.calls[call]);
  const clips = kept.length > 0 ? await cutAdditions(earlier, old, collection, context) : undefined;
  if (!clips) return undefined;

  const landmarks = landmarksOf(earlier, kept);
  const compared = [...landmarks.map((call) => ({ ...clipOf(old[call]), call: old[call].call })), ...clips.cuts];
  const looks = await lookAtCalls(compared, earlier.grid, context);
  const joint = await featuresOf(looks, context);
  if (joint.features.columns === 0) return undefined;
  const features = grownFeatures(selectRows(earlier.features, kept), landmarks, joint.features);

  // Lined up only among themselves, the new calls would differ from the old in every test.
  const centres = carriedOver(
    fromRows(landmarks.map((call) => [clipOf(old[call]).centreSeconds])),
    fromRows((await centresOf(looks, joint.features, context)).map((centre) => [centre])),
    joint.features,
  ).map(([centre]) => centre);
  const calls = [...old, ...centredCalls(clips, looks.slice(landmarks.length), centres)];

  const numbers = new Map(compared.map(({ call }, index) => [call.recording, index]));
  const recordings = compared.map(({ call }) => numbers.get(call.recording) as number);
  const found = cutTree(await context.runner.run(findTypesTask, { features: joint.features, recordings })).map(
    (members) => members.map((member) => landmarks[member] ?? kept.length + member - landmarks.length),
  );
  const named = { ...earlier, origin: collection.origin };
  const { tree, islands } = grownTree(named, { kept, features, found });

  const none = zeros(calls.length, 0);
  const grown: Overview = {
    ...earlier,
    ...{ settings, calls, features, tree, scores: none, diffusion: none, explainedVariance: [] },
    axes: { mean: earlier.axes.mean, components: [] },
    map: grownMap(selectRows(earlier.map, kept), features, islands),
    extents: fromRows([
      ...kept.map((call) => row(earlier.extents, call)),
      ...looks.slice(landmarks.length).map(({ extent }) => extent),
    ]),
    newCalls: clips.cuts.length,
    madeFrom: fingerprintOf(collection, settings),
    revisions: REVISIONS,
    recordings: clips.recordings,
    problems: clips.problems,
    otherMarks: collection.otherMarks,
    origin: collection.origin,
  };
  const warnings = [...warningsAbout(grown, looks, clips.recordings), ...warningsAboutLevel(collection.calls)];
  return { overview: { ...grown, warnings }, models: modelsKept(results, kept, grown) };
}
