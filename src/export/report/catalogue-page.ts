// The report's catalogue of call types: how it looks.
import { line, ruleY } from '@observablehq/plot';
import { shapeOnGrid } from '../../analysis/common/clip.js';
import { accumulation, repertoireOf, repertoireText } from '../../analysis/types/repertoire.js';
import { plural } from '../../core/words.js';
import { count, percent, shortened } from '../../statistics/format.js';
import { realWav } from '../call-files.js';
import { chart, INKS } from '../figures/chart.js';
import { svgOf } from '../figures/drawing.js';
import { dataUri, markup, type Markup } from '../figures/markup.js';
import { drawPanel } from '../figures/panels.js';
import { colourPng } from '../figures/png.js';
import { rasterise } from '../figures/rasterise.js';
import { thumbnailOf } from '../figures/thumbnail.js';
import { save } from '../save.js';
import type { Catalogue, CatalogueEntry } from './catalogue.js';
import { forListening } from './examples.js';

const PICTURE = { width: 288, height: 192 };
/** A column for each type is too wide to read past this many. calls.csv has them all. */
const MOST_COLUMNS = 40;
const SOURCES: Readonly<Record<Catalogue['source'], string>> = {
  found:
    'Pipit found these types by itself. Look them over before you rely on them: the Types view lets you correct them.',
  cut: 'These are Pipit’s types, cut at the number that was asked for.',
  corrected: 'These are Pipit’s types, as edited in the Types view.',
  labels: 'Each label is a type.',
};
const CAPTION =
  'Types heard against calls heard, recording by recording. A curve that is still rising means that more types remain.';

function entryOf({ name, calls, continuum, grid, examples }: CatalogueEntry, total: number): Markup {
  const figures = examples.map(({ id, sound }, place) => {
    const panel = drawPanel(
      { kind: 'original', caption: id, picture: thumbnailOf(shapeOnGrid(sound, grid), grid, PICTURE) },
      grid,
    );
    const audio =
      place === 0 &&
      markup`<audio controls controlslist="nodownload noplaybackrate" preload="none" aria-label="original call: ${id}" src="${dataUri('audio/wav', realWav(forListening(sound, grid), 'original', 16))}"></audio>`;
    return markup`<figure><img src="${dataUri('image/svg+xml', svgOf(panel, id))}" alt="Spectrogram of the original call: ${id}">${audio}</figure>\n`;
  });
  const remark =
    continuum && ' It is a continuum: its ends differ as much as two types do, but calls fill the way between them.';
  return markup`<h3>${name}</h3><p class="muted">${plural(calls, 'call')} (${percent(calls / total)}).${remark}</p><div class="calls">${figures}</div>\n`;
}

function curveOf(names: readonly string[]): string {
  const heard = accumulation(names);
  const steps = heard.flatMap((types, call) =>
    types !== heard[call - 1] || call === heard.length - 1 ? [[call + 1, types]] : [],
  );
  const options = {
    height: 260,
    marginLeft: 46,
    marginBottom: 40,
    x: { label: 'Calls heard', labelAnchor: 'center', labelArrow: 'none', domain: [0, names.length] },
    y: { label: 'Types heard', labelAnchor: 'center', labelArrow: 'none', interval: 1, ticks: 6, grid: true },
    marks: [ruleY([0]), line([[0, 0], ...steps], { curve: 'step-after', stroke: INKS.accent, strokeWidth: 2 })],
  } as const;
  return svgOf(chart({ ...options, marks: [...options.marks] }), CAPTION);
}

function singersTable({ entries, singers, singerColumn }: Catalogue): Markup | false {
  const listed = entries.length <= MOST_COLUMNS ? entries : [];
  const header = [
    'Calls',
    'Types',
    'Covered',
    'Estimate (95%)',
    'Levelled off',
    ...listed.map(({ name }) => shortened(name)),
    'Unsorted',
  ];
  const rows = singers.map(({ name, heard }) => {
    const { calls, types, unsorted, covered, estimate, levelled } = repertoireOf(heard);
    const counts = [...listed.map((entry) => heard.filter((call) => call.name === entry.name).length), unsorted];
    const [kinds, low, high] = [estimate.kinds, estimate.low, estimate.high].map((value) => count(Math.round(value)));
    const cells = [
      count(calls),
      count(types),
      percent(covered),
      low === high ? kinds : `${kinds} (${low}–${high})`,
      levelled ? 'yes' : 'no',
      ...counts.map((number) => (number > 0 ? count(number) : '·')),
    ];
    return markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`;
  });
  const caption =
    singerColumn === 'file'
      ? 'Calls of each type in each recording. Add a column called individual to see them by bird.'
      : 'Calls of each type from each bird. Compare the numbers of types only between birds whose own curves have levelled off.';
  return (
    rows.length > 0 &&
    markup`<div class="table" tabindex="0"><table><caption>${caption}</caption><thead><tr>${[singerColumn, ...header].map((name) => markup`<th scope="col">${name}</th>`)}</tr></thead><tbody>${rows}</tbody></table></div>\n`
  );
}

export async function catalogueSection(catalogue: Catalogue, folder: string): Promise<Markup> {
  const { entries, heard, source } = catalogue;
  const names = heard.map(({ name }) => name);
  const svg = curveOf(names);
  save(folder, 'figures/repertoire.svg', svg);
  save(folder, 'figures/repertoire.png', await rasterise(svg, 2, colourPng));
  return markup`<h2>Call types</h2>
<p>${SOURCES[source]} Each type’s row below shows real calls, from the most typical to the least, at a scale of its own.</p>
<h3>Is the repertoire complete?</h3>
<p>${repertoireText(repertoireOf(heard))}</p>
<div class="figures"><figure><img src="${dataUri('image/svg+xml', svg)}" alt="Figure repertoire"><figcaption>${CAPTION}</figcaption></figure></div>
${singersTable(catalogue)}${entries.map((entry) => entryOf(entry, names.length))}`;
}
