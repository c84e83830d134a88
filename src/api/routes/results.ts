import { Hono } from 'hono';
import { z } from 'zod';
import type { AnalysedCall, Analysis, Blend, Path } from '../../analysis/analysis.js';
import { callSpectrogram, describeBlend, syntheticSound, syntheticSpectrogram } from '../../analysis/on-demand.js';
import { blendOnPath, findPath } from '../../analysis/synthesis/paths.js';
import type { Sound } from '../../audio/types.js';
import { marksBesides } from '../../collection/collection.js';
import { isSetAside } from '../../collection/finding.js';
import { changedRecordingsJob } from '../../collection/tasks.js';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/words.js';
import { callsToAnalyse, recordingsByName } from '../../project/project.js';
import { fingerprint } from '../../project/results.js';
import { itemAt, numbersResponse, queryIndex, valid } from '../http.js';
import type { Control, Started } from '../job-board.js';
import type { PlaybackRequest } from '../media/playback.js';
import { slowdownQuery, soundResponse, spectrogramResponse } from '../media/responses.js';
import { callDetail, mapPoints, placeOf, resultsView } from '../result-views.js';
import type { Session } from '../session.js';
import { runJob } from '../tasks.js';
import type { MorphView, PointDetails } from '../views.js';

const MORPH_STEPS = 32;

const realSource = z.object({ kind: z.enum(['original', 'denoised', 'removed']), index: queryIndex });
const ends = z.object({ from: queryIndex, to: queryIndex });
const source = z.discriminatedUnion('kind', [
  realSource,
  z.object({ kind: z.literal('synthetic'), index: queryIndex }),
  ends.extend({ kind: z.literal('morph'), position: z.coerce.number().min(0).max(1) }),
]);
type RealSource = z.infer<typeof realSource>;
type Source = z.infer<typeof source>;

const isReal = (chosen: Source): chosen is RealSource => chosen.kind !== 'synthetic' && chosen.kind !== 'morph';

/** Scrubbing asks for many points of one path. */
const lastPaths = new WeakMap<Analysis, Path>();

/** The page asks before it crosses between parts, and marks the gap. */
function pathBetween(analysis: Analysis, { from, to }: z.infer<typeof ends>): Path {
  for (const end of [from, to]) itemAt(analysis.calls, end);
  const last = lastPaths.get(analysis);
  if (last?.calls[0] === from && last.calls.at(-1) === to) return last;
  const path = findPath(analysis, from, to, { acrossParts: true });
  lastPaths.set(analysis, path);
  return path;
}

function blendOf(analysis: Analysis, chosen: Exclude<Source, RealSource>): Blend {
  if (chosen.kind === 'synthetic') return itemAt(analysis.synthetic, chosen.index).blend;
  return blendOnPath(analysis, pathBetween(analysis, chosen), chosen.position);
}

function realSound({ sampleRate, original, denoised }: AnalysedCall, kind: RealSource['kind']): Sound {
  if (kind === 'removed') return { sampleRate, samples: original.map((value, i) => value - denoised[i]) };
  return { sampleRate, samples: kind === 'original' ? original : denoised };
}

async function playbackOf({ workspace, pool }: Session, chosen: Source): Promise<Omit<PlaybackRequest, 'slowdown'>> {
  const { analysis } = workspace;
  if (!isReal(chosen)) return { sound: await syntheticSound(analysis, blendOf(analysis, chosen), pool) };
  const call = itemAt(analysis.calls, chosen.index);
  const loudnessFrom = chosen.kind === 'removed' ? realSound(call, 'original') : undefined;
  return { sound: realSound(call, chosen.kind), pitchFrom: realSound(call, 'denoised'), loudnessFrom };
}

async function morphView({ workspace, pool }: Session, between: z.infer<typeof ends>): Promise<MorphView> {
  const { analysis } = workspace;
  const path = pathBetween(analysis, between);
  const places = [];
  // One at a time, so that the sound that the user asks for meanwhile does not wait behind them all.
  for (let step = 0; step <= MORPH_STEPS; step++) {
    const blend = blendOnPath(analysis, path, step / MORPH_STEPS);
    places.push(placeOf(await describeBlend(analysis, blend, `synthetic-morph-${step}`, pool)));
  }
  return { calls: path.calls, gaps: path.gaps, places };
}

/** A recording may have been replaced since it was imported, by one of another length or rate. */
async function readChanged({ workspace, jobs }: Session, control: Control): Promise<string> {
  const used = new Set(callsToAnalyse(workspace.project).map((call) => call.recording));
  const wanted = workspace.project.recordings.filter(({ name }) => used.has(name));
  const changed = await jobs.run(changedRecordingsJob, wanted, control);
  if (changed.size === 0) return '';
  const recordings = workspace.project.recordings.map((old) => ({ ...old, info: changed.get(old.name) ?? old.info }));
  workspace.change({ ...workspace.project, recordings }, 'reading changed recordings');
  const which = changed.size === 1 ? [...changed.keys()][0] : `${changed.size} recordings`;
  return ` The length or format of ${which} has changed: check that the marks still fit.`;
}

function run(session: Session): Started {
  const { workspace, board, jobs } = session;
  const { project, results } = workspace.content;
  const calls = callsToAnalyse(project).map((call) => ({ ...call, tableRows: undefined, review: undefined }));
  if (calls.length === 0) throw new InputError('There are no calls to analyse. Add a table of calls, or detect them.');
  return board.start('Analysing', async (control) => {
    await session.checkRecordings();
    const changes = await readChanged(session, control);
    const now = recordingsByName(workspace.project);
    const recordings = project.recordings.map((old) => ({ ...old, info: now.get(old.name)?.info ?? old.info }));
    // What was set aside is background, as it is on the command line.
    const marked = project.calls.filter((call) => !isSetAside(call));
    const [otherMarks, origin] = [marksBesides(marked, calls), { label: project.labels }];
    const collection = { recordings, calls, problems: [], otherMarks, origin };
    const previous = results && workspace.analysis;
    const analysis = await jobs.run(runJob, { collection, settings: project.settings, previous }, control);
    workspace.setResults({ analysis, madeFrom: fingerprint(project) });
    const notes = analysis.warnings.length + analysis.problems.length;
    const advice = notes > 0 ? ` See ${plural(notes, 'warning')} in Fit.` : '';
    return `Analysed ${plural(analysis.calls.length, 'call')}.${changes}${advice}`;
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function resultRoutes(session: Session) {
  const { workspace, pool } = session;
  const axes = z.object({ space: z.enum(['pca', 'diffusion']), x: queryIndex, y: queryIndex });
  return new Hono()
    .post('/run', (c) => c.json({ job: run(session).id }))
    .get('/', (c) => c.json(resultsView(workspace.analysis)))
    .get('/points', valid('query', axes), (c) => {
      const { analysis } = workspace;
      const { space, x, y } = c.req.valid('query');
      const details: PointDetails = { calls: analysis.calls.length, synthetic: analysis.synthetic.length };
      return numbersResponse(mapPoints(analysis, space, x, y), details);
    })
    .get('/call', valid('query', z.object({ index: queryIndex })), (c) =>
      c.json(callDetail(workspace.analysis, c.req.valid('query').index)),
    )
    .get('/morph', valid('query', ends), async (c) => c.json(await morphView(session, c.req.valid('query'))))
    .get('/spectrogram', valid('query', source), async (c) => {
      const { analysis } = workspace;
      const chosen = c.req.valid('query');
      if (!isReal(chosen))
        return spectrogramResponse(
          analysis.grid,
          await syntheticSpectrogram(analysis, blendOf(analysis, chosen), pool),
        );
      itemAt(analysis.calls, chosen.index);
      return spectrogramResponse(analysis.grid, await callSpectrogram(analysis, chosen.index, chosen.kind, pool));
    })
    .get('/sound', valid('query', source.and(slowdownQuery)), async (c) => {
      const chosen = c.req.valid('query');
      return soundResponse(session, { ...(await playbackOf(session, chosen)), slowdown: chosen.slowdown });
    });
}
