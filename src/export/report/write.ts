// Writes the figures and report.html. The code that draws is loaded only by the threads that need it.
import { defineTask, mapTask, type Context } from '../../core/tasks.js';
import { scoresOnAxis } from '../../statistics/axes.js';
import { componentsOf } from '../../statistics/sample.js';
import { narrowed } from '../../statistics/scope.js';
import { colourPng } from '../figures/png.js';
import { save } from '../save.js';
import { writeCatalogue } from './catalogue.js';
import { comparedCalls } from './compared-calls.js';
import { makeGallery } from './examples.js';
import { namingSections } from './naming.js';
import type { DrawnFigure } from './page.js';
import { proseFor } from './prose.js';
import { writeSongs } from './songs.js';
import type { FigureData, Gallery, Prose, Subject } from './types.js';

/** A chart then has about 970 pixels across, which is 300 to the inch in one column of a journal. */
const PNG_ZOOM = 2;

/** Draws every `of`-th figure, starting with `share`. */
export const figureTask = defineTask(
  'export/figures',
  async ({ folder, data, share, of }: { folder: string; data: FigureData; share: number; of: number }) => {
    const { figuresFor } = await import('./figures.js');
    const { svgOf } = await import('../figures/drawing.js');
    const { rasterise } = await import('../figures/rasterise.js');
    const drawn: DrawnFigure[] = [];
    for (const [number, { draw, ...figure }] of figuresFor(data).entries()) {
      if (number % of !== share) continue;
      const svg = svgOf(draw(), figure.caption);
      save(folder, `figures/${figure.name}.svg`, svg);
      save(folder, `figures/${figure.name}.png`, await rasterise(svg, PNG_ZOOM, colourPng));
      if (!figure.playable) drawn.push({ ...figure, number, svg });
    }
    return drawn;
  },
);

export const pageTask = defineTask(
  'export/page',
  async (input: { folder: string; data: FigureData; prose: Prose; figures: DrawnFigure[] }) => {
    const { pageOf } = await import('./page.js');
    save(input.folder, 'report.html', pageOf(input.data, input.prose, input.figures));
  },
);

/** Each thread that draws must first load the renderer and the charts, which takes as long as drawing a few figures. */
const COMPARISONS_PER_THREAD = 2;

/** Where the statistics keep to one type, the calls that stand for its axes and groups are that type's. */
async function galleryFor(subject: Subject, context: Context): Promise<Gallery> {
  if (subject.withinType === undefined) return makeGallery(subject, context);
  const analysis = narrowed(subject.analysis, subject.scope);
  const { axes, comparisons } = await makeGallery({ ...subject, analysis, indices: subject.tested }, context);
  return { ...(await makeGallery({ ...subject, axes: [], comparisons: [] }, context)), axes, comparisons };
}

export async function writeReport(subject: Subject, folder: string, context: Context): Promise<void> {
  const { analysis, sample, axes, comparisons, geography, individuality } = subject;
  const places = axes.map((_, axis) => scoresOnAxis(componentsOf(sample), axis));
  const gallery = await galleryFor(subject, context);
  const catalogue = await writeCatalogue(analysis, subject.indices, folder, context, subject.study.bird);
  const data = {
    catalogue,
    naming: namingSections(subject.namings ?? []),
    songs: await writeSongs(subject, folder, context),
    grid: analysis.grid,
    axes,
    comparisons,
    places,
    measurements: sample.measurements,
    geography,
    individuality,
    gallery,
    compared: await comparedCalls(subject, context),
  };
  const of = Math.min(context.runner.threads, 1 + Math.floor(comparisons.length / COMPARISONS_PER_THREAD));
  const inputs = Array.from({ length: of }, (_, share) => ({ folder, data, share, of }));
  const figures = (await mapTask(figureTask, inputs, context)).flat();
  figures.sort((a, b) => a.number - b.number);
  await context.runner.run(pageTask, { folder, data, prose: proseFor(subject), figures });
}
