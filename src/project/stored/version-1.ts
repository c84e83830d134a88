// Format 1 held one model of all the calls. This gives its results the form of format 2.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { FIRST_REVISIONS } from '../../analysis/common/revisions.js';
import { fingerprintOf } from '../../analysis/fingerprint.js';
import { settingsSchema } from '../../analysis/settings-schema.js';
import type { Collection } from '../../collection/collection.js';
import { callsToAnalyse, collectionOf, recordingsByName, type Project } from '../project.js';
import { call, floats, recording, texts } from './fields.js';

/** Only what the conversion reads. Its result is then checked in full. */
const version1 = z.object({
  madeFrom: z.object({ calls: z.string() }),
  analysis: z.looseObject({
    settings: settingsSchema,
    recordings: z.array(recording.loose()),
    otherMarks: z.array(call.pick({ recording: true, startSeconds: true, endSeconds: true })).optional(),
    calls: z.array(z.looseObject({ call })),
    warnings: texts,
    model: z.looseObject({ missed: texts, noise: z.array(floats), neighbours: z.array(z.array(z.number())) }),
  }),
});

/** These warnings are now worked out from the models. */
const SAID_OF_MODELS = /^The synthetic calls |separate parts|too few to show|no clear manifold|Outliers do not shape/;

/** The digest by which format 1 told whether the calls had changed. */
function callsDigest(project: Project): string {
  const recordings = recordingsByName(project);
  const calls = callsToAnalyse(project).map((each) => {
    const channel = each.channel ?? recordings.get(each.recording)?.channel;
    return [each.id, each.recording, channel, each.startSeconds, each.endSeconds, each.lowHz, each.highHz];
  });
  return createHash('sha256').update(JSON.stringify(calls)).digest('hex');
}

export function fromVersion1(results: unknown, project: Project): unknown {
  const { analysis, madeFrom } = version1.parse(results);
  const { model, settings } = analysis;
  const missed = new Set(model.missed);
  const calls = analysis.calls.map((each, i) => ({
    ...each,
    noise: model.noise[i],
    missed: missed.has(each.call.id),
    // A clip with nothing audible in it was an outlier with no neighbours.
    audible: !each.outlier || model.neighbours[i]?.length > 0,
  }));
  const analysed = { ...analysis, calls: calls.map((each) => each.call) } as unknown as Collection;
  const layout = { ...analysis, calls, axes: model.axes };
  return {
    ...analysis,
    madeFrom: fingerprintOf(madeFrom.calls === callsDigest(project) ? collectionOf(project) : analysed, settings),
    revisions: FIRST_REVISIONS,
    warnings: analysis.warnings.filter((warning) => !SAID_OF_MODELS.test(warning)),
    clips: calls,
    layout,
    models: [
      {
        ...analysis,
        revisions: FIRST_REVISIONS,
        members: [...calls.keys()],
        unsorted: false,
        clear: true,
        layout,
        calls,
        warnings: [],
      },
    ],
  };
}
