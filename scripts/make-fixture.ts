// Writes the small simulated project that later releases must still open: `npx tsx scripts/make-fixture.ts`.
// Once a format version is released its fixture is never written again. A new version gets a file of its own.
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beginAnalysis, finishAnalysis } from '../src/analysis/analyse.js';
import { withDetails } from '../src/analysis/results.js';
import { importCollection } from '../src/collection/collect.js';
import { writeDemo } from '../src/collection/demo/write.js';
import { inlineRunner } from '../src/core/tasks.js';
import { gatherClips } from '../src/project/clips.js';
import { writeContainer } from '../src/project/container.js';
import { applyEdit } from '../src/project/edits.js';
import { addImported } from '../src/project/merge.js';
import { collectionOf, EMPTY_PROJECT } from '../src/project/project.js';
import { storeResults } from '../src/project/stored/results.js';

const FOLDER = 'test/project/fixtures';
const context = { runner: inlineRunner };
const scratch = await mkdtemp(join(tmpdir(), 'pipit-fixture-'));

await writeDemo(scratch, { calls: 13 });
const { project: imported } = await addImported(EMPTY_PROJECT, await importCollection({ inputs: [scratch] }, context));
const settings = { synthetic: 2, components: 4 };
const project = applyEdit(
  { ...imported, settings, simulated: true },
  { kind: 'exclude', ids: [imported.calls[12].id], excluded: true },
);
const begun = await beginAnalysis(collectionOf(project), settings, context);
const results = { ...begun, models: (await finishAnalysis(begun, context)).models };
const clips = await gatherClips({ project, results, clips: [] }, context);

// The recordings are not kept, and the file must not tell where it was made.
const recordings = project.recordings.map((recording) => ({ ...recording, path: `/simulated/${recording.name}` }));
const moved = { ...project, recordings };
await mkdir(FOLDER, { recursive: true });
await writeContainer(join(FOLDER, 'version-3.pipit'), {
  project: moved,
  results: storeResults(withDetails(results, moved)),
  clips,
  relativePaths: recordings.map(({ name }) => name),
});
await rm(scratch, { recursive: true });
