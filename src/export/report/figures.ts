// Which figures a dataset has, and what each shows.
import { inBatches } from '../../core/tasks.js';
import {
  confusionChart,
  correlationChart,
  curveChart,
  mapChart,
  pairsChart,
  repeatabilityChart,
  stripChart,
  strongestAxis,
} from '../../statistics/charts/charts.js';
import { axisTitle, MOST_GROUPS, setsNamed } from '../../statistics/format.js';
import { DISTANCE_CAPTION, distanceChart, PLACES_CAPTION, placesChart } from '../../statistics/charts/geography.js';
import { testedMeasurements } from '../../statistics/words/tables.js';
import type { ContinuousComparison, GroupComparison } from '../../statistics/types.js';
import { chart, CHART_WIDTH, INKS } from '../figures/chart.js';
import type { Drawing } from '../figures/drawing.js';
import { drawPanel, drawPanels } from '../figures/panels.js';
import type { FigureData } from './types.js';

export interface Figure {
  /** Its file's name, without an extension. */
  readonly name: string;
  readonly caption: string;
  /** The index of its comparison, or the other part of the report that it belongs to. Unset for the main axes. */
  readonly section?: number | 'geography' | 'individuality';
  /** True where the report shows the same calls one by one, with their sound. */
  readonly playable?: boolean;
  readonly draw: () => Drawing;
}

const PANELS_ACROSS = 5;

/** The measurement that goes most with the column, and every call's value of it. */
const strongest = (
  comparison: GroupComparison | ContinuousComparison,
  { measurements }: FigureData,
): FigureData['measurements'] => measurements.filter(({ name }) => name === testedMeasurements(comparison).at(0)?.name);

function groupFigures(comparison: GroupComparison, data: FigureData): Figure[] {
  const { column, groups, classification, pairs } = comparison;
  const figures: Figure[] = [];
  if (groups.length <= MOST_GROUPS) {
    const draw = (): Drawing => chart(mapChart(data.axes, data.places, INKS, comparison));
    figures.push({ name: 'map', caption: `The calls as recorded, on the first two axes, by ${column}.`, draw });
  }
  for (const measured of strongest(comparison, data)) {
    const which = groups.length > MOST_GROUPS ? ` These are the ${MOST_GROUPS} largest groups.` : '';
    figures.push({
      name: 'measurement',
      caption: `The measurement that differs most by ${column}. Each dot is a call as recorded, and each bar a mean.${which}`,
      draw: () => chart(stripChart(comparison, measured, measured.values, INKS)),
    });
  }
  if (pairs.length > 1 && pairs.length <= MOST_GROUPS) {
    const caption = 'How far apart each tested pair of groups lies with the backgrounds matched, and its 95% interval.';
    figures.push({ name: 'pairs', caption, draw: () => chart(pairsChart(comparison, INKS)) });
  }
  if (classification && classification.groups.length <= MOST_GROUPS) {
    const caption = `Where the calls as recorded were assigned, with their ${setsNamed(classification.heldOut)} held out.`;
    figures.push({ name: 'classification', caption, draw: () => chart(confusionChart(classification, INKS)) });
  }
  return figures;
}

function covariateFigures(comparison: ContinuousComparison, data: FigureData): Figure[] {
  const [{ column, position, curves }, { axes, places }] = [comparison, data];
  const axis = strongestAxis(comparison, axes);
  const against = `against ${column}, as recorded and adjusted for nothing, with the Gaussian-process mean and its 95% band.`;
  const figures: Figure[] = [
    {
      name: 'position',
      caption: `Position on the main axis that changes most, ${against}`,
      draw: () => chart(curveChart(comparison, axisTitle(axes[axis]), position[axis], places[axis], INKS)),
    },
  ];
  for (const { name, title, values } of strongest(comparison, data)) {
    const [curve, caption] = [curves[name], `The measurement that changes most, ${against}`];
    if (curve)
      figures.push({
        name: 'measurement',
        caption,
        draw: () => chart(curveChart(comparison, title, curve, values, INKS)),
      });
  }
  return figures;
}

function comparisonFigures(data: FigureData, index: number): Figure[] {
  const { grid, comparisons, gallery } = data;
  const [comparison, { examples, difference }] = [comparisons[index], gallery.comparisons[index]];
  if (comparison.kind === 'untestable') return [];
  const grouped = comparison.kind === 'groups';
  const figures = grouped ? groupFigures(comparison, data) : covariateFigures(comparison, data);
  if (difference) {
    const caption = 'The difference between the mean denoised spectrograms of the two largest groups.';
    figures.push({ name: 'difference', caption, draw: () => drawPanel(difference, grid) });
  }
  const kind = grouped ? 'typical' : 'predicted';
  const caption = `Synthetic ${kind} calls, by ${comparison.column}.`;
  return [
    ...figures,
    {
      name: `${kind}-synthetic`,
      caption,
      playable: true,
      draw: () => drawPanels(inBatches(examples, PANELS_ACROSS), grid),
    },
  ];
}

/** Safe on any disk, and different for each column. */
function fileStems(columns: readonly string[]): string[] {
  const stems = columns.map((column) =>
    column.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().replace(/\W+/g, '_').slice(0, 40),
  );
  return stems.map((stem, i) => (stems.indexOf(stem) === i ? `by-${stem}` : `by-${stem}-${i + 1}`));
}

function otherFigures({ geography, individuality }: FigureData): Figure[] {
  const figures: Figure[] = [];
  if (geography?.mantel) {
    const canvas = { width: CHART_WIDTH, height: 300 };
    figures.push(
      {
        name: 'geography-places',
        caption: PLACES_CAPTION,
        section: 'geography',
        draw: () => chart(placesChart(geography, canvas)),
      },
      {
        name: 'geography-distances',
        caption: DISTANCE_CAPTION,
        section: 'geography',
        draw: () => chart(distanceChart(geography, INKS)),
      },
    );
  }
  if (individuality) {
    const caption = 'The repeatability of each measurement among birds, with its 95% interval.';
    figures.push({
      name: 'repeatability',
      caption,
      section: 'individuality',
      draw: () => chart(repeatabilityChart(individuality, INKS)),
    });
  }
  return figures;
}

export function figuresFor(data: FigureData): Figure[] {
  const { grid, axes, places, comparisons, gallery } = data;
  const stems = fileStems(comparisons.map(({ column }) => column));
  const correlations = {
    name: 'axes-measurements',
    caption: 'Rank correlations (Spearman’s ρ) of the axes with the measurements.',
    draw: () => chart(correlationChart(axes)),
  };
  return [
    {
      name: 'axes-synthetic',
      caption: 'Synthetic calls along each main axis.',
      playable: true,
      draw: () => drawPanels(gallery.axes, grid),
    },
    {
      name: 'map',
      caption: 'The original calls on the first two axes.',
      draw: () => chart(mapChart(axes, places, INKS)),
    },
    ...(axes.some((axis) => axis.correlations.length > 0) ? [correlations] : []),
    ...stems.flatMap((stem, comparison) =>
      comparisonFigures(data, comparison).map((figure) => ({
        ...figure,
        name: `${stem}-${figure.name}`,
        section: comparison,
      })),
    ),
    ...otherFigures(data),
  ];
}
