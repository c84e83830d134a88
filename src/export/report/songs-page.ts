// The report's section on songs and shared types.
import { DIAGRAM_CAPTION, transitionDiagram } from '../../analysis/sequences/diagram.js';
import type { Transition } from '../../analysis/sequences/transitions.js';
import type { Sung } from '../../statistics/pitch-and-songs.js';
import { chart, INKS } from '../figures/chart.js';
import { svgOf } from '../figures/drawing.js';
import { dataUri, markup, type Markup } from '../figures/markup.js';
import { colourPng } from '../figures/png.js';
import { rasterise } from '../figures/rasterise.js';
import { save } from '../save.js';
import { repertoiresBy, sharingSummary, songSummary, transitionSummary } from '../song-tables.js';
import { tabled } from './page.js';

const MOST_DRAWN = 12;

async function diagram(
  transitions: readonly Transition[],
  name: string,
  title: string,
  folder: string,
): Promise<Markup> {
  const svg = svgOf(chart(transitionDiagram(transitions, INKS.accent)), title);
  save(folder, `figures/${name}.svg`, svg);
  save(folder, `figures/${name}.png`, await rasterise(svg, 2, colourPng));
  return markup`<figure><img src="${dataUri('image/svg+xml', svg)}" alt="Figure ${name}"><figcaption>${title}</figcaption></figure>\n`;
}

/** Recordings get pictures of their own only in the app, since there may be hundreds of one bird. */
export async function songsSection(
  sung: Sung,
  columns: readonly string[],
  folder: string,
): Promise<Markup | undefined> {
  const hasTypes = new Set(sung.types.filter(Boolean)).size > 1;
  const grouped = hasTypes ? columns.map((column) => ({ column, repertoires: repertoiresBy(sung, column) })) : [];
  const sharing = grouped.map(({ column, repertoires }) => tabled(sharingSummary(repertoires, column))).filter(Boolean);
  if (sung.songs.length === 0) return sharing.length > 0 ? markup`<h2>Shared types</h2>\n${sharing}` : undefined;
  const transitions = hasTypes ? repertoiresBy(sung)[0].transitions : [];
  const largest = grouped
    .filter(({ column, repertoires }) => column !== 'file' && repertoires.length > 1)
    .flatMap(({ column, repertoires }) => repertoires.map((own) => ({ ...own, title: `${column}: ${own.group}` })))
    .filter((own) => own.transitions.length > 0)
    .sort((a, b) => b.calls - a.calls)
    .slice(0, MOST_DRAWN);
  const figures = transitions.length > 0 ? [await diagram(transitions, 'transitions', 'All the songs', folder)] : [];
  for (const [number, own] of largest.entries())
    figures.push(await diagram(own.transitions, `transitions-${number + 1}`, own.title, folder));
  return markup`<h2>Songs</h2>
${tabled(songSummary(sung))}${figures.length > 0 && markup`<h3>Which type follows which</h3><p class="muted">${DIAGRAM_CAPTION}</p><div class="figures">${figures}</div>\n`}
${tabled(transitionSummary(transitions))}${sharing}`;
}
