// report.html. It has no script and loads nothing, so it can be sent by mail and opened anywhere.
import type { Grid } from '../../analysis/analysis.js';
import { plural } from '../../core/words.js';
import { hasBoxes, tracedInBoxes } from '../../statistics/words/boxes.js';
import { axisTitle, count, figure, layoutOf, realCallsCaption } from '../../statistics/format.js';
import type { Individuality } from '../../statistics/individuality.js';
import { knownIn, spreadOf } from '../../statistics/sample.js';
import {
  effectsTable,
  groupsTable,
  individualityTable,
  pairsTable,
  type Table,
} from '../../statistics/words/tables.js';
import type { Comparison } from '../../statistics/types.js';
import { svgOf } from '../figures/drawing.js';
import { dataUri, markup, type Markup } from '../figures/markup.js';
import { drawPanel } from '../figures/panels.js';
import { RANGE_DB } from '../figures/thumbnail.js';
import type { Figure } from './figures.js';
import { STYLE } from './style.js';
import type { Example, FigureData, Prose } from './types.js';

export interface DrawnFigure extends Omit<Figure, 'draw'> {
  readonly number: number;
  readonly svg: string;
}

const SYNTHETIC = markup`<span class="synthetic">synthetic</span>`;

const paragraphs = (texts: readonly string[]): Markup[] => texts.map((text) => markup`<p>${text}</p>\n`);
const notes = (texts: readonly string[]): Markup[] => texts.map((text) => markup`<p class="note">${text}</p>\n`);

function playable(examples: readonly Example[], grid: Grid): Markup {
  return markup`<div class="calls">${examples.map((example) => {
    const name = `${example.kind} call: ${example.caption}`;
    const picture = dataUri('image/svg+xml', svgOf(drawPanel(example, grid), name));
    return markup`<figure><img src="${picture}" alt="Spectrogram of the ${name}" title="${name}"><audio controls controlslist="nodownload noplaybackrate" preload="none" aria-label="${name}" src="${dataUri('audio/wav', example.wav)}"></audio></figure>\n`;
  })}</div>\n`;
}

function shown(figures: readonly DrawnFigure[]): Markup {
  return markup`<div class="figures">${figures.map(
    ({ name, caption, svg }) =>
      markup`<figure><img src="${dataUri('image/svg+xml', svg)}" alt="Figure ${name}"><figcaption>${caption}</figcaption></figure>\n`,
  )}</div>\n`;
}

export function tabled({ caption, header, rows }: Table): Markup | false {
  const body = rows.map(
    ([name, ...cells]) =>
      markup`<tr><th scope="row">${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  );
  const head = header.map((name) => markup`<th scope="col">${name}</th>`);
  return (
    rows.length > 0 &&
    markup`<div class="table" tabindex="0"><table><caption>${caption}</caption><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>\n`
  );
}

function measurementsTable(measurements: FigureData['measurements']): Table {
  const except =
    tracedInBoxes(measurements).length > 0 ? ', except those of the pitch contours, which are traced inside them' : '';
  const boxes = hasBoxes(measurements) ? `, without their boxes${except}` : '';
  return {
    caption: `The measurements of the original calls${boxes}.`,
    header: ['Measurement', 'Mean', 'SD', 'Calls'],
    rows: measurements.map(({ title, values }) => {
      const { mean, sd } = spreadOf(values);
      return [title, figure(mean), figure(sd), count(knownIn(values).length)];
    }),
  };
}

function findingSection(
  heading: string,
  { summary, warnings }: Pick<Individuality, 'summary' | 'warnings'>,
  figures: readonly DrawnFigure[],
): Markup {
  return markup`<h2>${heading}</h2>\n${paragraphs(summary)}${notes(warnings)}${shown(figures)}`;
}

function answerOf(
  { verdict, answer: [headline, ...rest] }: Comparison,
  index: number,
  caveats: readonly string[] = [],
): Markup {
  return markup`<section class="answer ${verdict.replace(' ', '-')}" id="answer-${index + 1}"><h2>${headline}</h2>\n${paragraphs(rest)}${caveats.length > 0 && markup`<p class="muted">${caveats.join(' ')}</p>`}</section>\n`;
}

function comparisonSection(
  { comparisons, compared, gallery, grid }: FigureData,
  index: number,
  figures: readonly DrawnFigure[],
): Markup {
  const [comparison, { examples }] = [comparisons[index], gallery.comparisons[index]];
  if (comparison.kind === 'untestable') return answerOf(comparison, index);
  const standIns =
    comparison.kind === 'groups'
      ? markup`<h3>Typical calls</h3><p class="muted">Each is ${SYNTHETIC}: made from the calls nearest its group’s centroid.${examples.length < comparison.groups.length && ` These are the ${examples.length} largest groups.`}</p>`
      : markup`<h3>Predicted calls</h3><p class="muted">Each is ${SYNTHETIC}: made from the calls nearest the position that the regression predicts.</p>`;
  const [layout, real] = [layoutOf(comparison), compared.calls[index]];
  return markup`${answerOf(comparison, index, comparison.caveats)}<p class="muted">Real calls. ${realCallsCaption(comparison)}</p>
<div${real.length % 3 === 0 && markup` class="in-threes"`}>${playable(real, compared.grid)}</div>${notes(layout.notes)}
<details><summary>The statistics for ${comparison.column}</summary>
${paragraphs(layout.details)}${shown(figures)}${standIns}${playable(examples, grid)}
${tabled(effectsTable(comparison))}${comparison.kind === 'groups' && [pairsTable, groupsTable].map((table) => tabled(table(comparison)))}</details>\n`;
}

/** With one comparison, its own answer is the first thing on the page. */
const headlines = (comparisons: readonly Comparison[]): Markup | false =>
  comparisons.length > 1 &&
  markup`<ul class="headlines">${comparisons.map(({ answer }, i) => markup`<li><a href="#answer-${i + 1}">${answer[0]}</a></li>\n`)}</ul>`;

function problemsSection(problems: readonly string[]): Markup {
  if (problems.length === 0) return markup`<p class="muted">No file or row was skipped.</p>`;
  return markup`<details${problems.length <= 10 && markup` open`}><summary>${plural(problems.length, 'note')} on what was skipped, or used with a caveat</summary><ul>${problems.map((problem) => markup`<li>${problem}</li>\n`)}</ul></details>`;
}

export function pageOf(data: FigureData, prose: Prose, figures: readonly DrawnFigure[]): string {
  const { grid, axes, comparisons, measurements, gallery, catalogue, songs, geography, individuality } = data;
  const figuresOf = (wanted?: Figure['section']): DrawnFigure[] => figures.filter(({ section }) => section === wanted);
  const slowed = gallery.slowdown > 1 && ` They play ${gallery.slowdown} times slower than life, to be heard.`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; media-src data:; style-src 'unsafe-inline'">
<title>How the calls vary: a Pipit report</title>
<style>${{ source: STYLE }}</style>
</head>
<body><main>
<h1>How the calls vary</h1>
<p>${prose.material}</p>${notes(prose.simulated)}${headlines(comparisons)}
${comparisons.map((_, i) => comparisonSection(data, i, figuresOf(i)))}
${geography && findingSection('Geography', { ...geography, warnings: [...new Set([...geography.caveats, ...geography.warnings])] }, figuresOf('geography'))}
${data.naming}<h2>The calls</h2>
<dl>${prose.facts.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>\n`)}</dl>
${notes(prose.warnings)}${problemsSection(prose.problems)}
${individuality && [findingSection('Individuality', individuality, figuresOf('individuality')), tabled(individualityTable(individuality))]}
${catalogue}${songs}<h2>What the main axes mean</h2>
<p>The axes are the principal components of the original calls’ spectrograms. The calls shown along each are ${SYNTHETIC}: made from real calls, at five percentiles of the axis.</p>
${axes.map((axis, i) => markup`<h3>${axisTitle(axis)}</h3><p>${axis.summary}</p>\n${playable(gallery.axes[i], grid)}`)}
${shown(figuresOf())}${tabled(measurementsTable(measurements))}
${comparisons.length === 0 && markup`<p class="muted">No comparison was asked for. To test one, export again with a column to compare by (<code>--compare</code>): ${prose.columns.join(', ')}.</p>`}
<h2>Original, denoised and synthetic</h2>
<p>Real calls, from the noisier to the cleaner. No animal made a call that is marked ${SYNTHETIC}.</p>
${gallery.calls.map((examples) => playable(examples, grid))}
<p class="muted">Every spectrogram here spans ${RANGE_DB} dB below its own loudest point, and every sound is scaled to the same peak.${slowed}</p>
<h2>Methods</h2>
${paragraphs(prose.methods)}<h3>References</h3>
<ul>${prose.references.map((reference) => markup`<li>${reference}</li>\n`)}</ul>
</main></body>
</html>
`.source;
}
