// Which figures a dataset has, and what each shows.
import { MEASUREMENT_TITLES } from '../../analysis/measurements/names.js';
import { inBatches } from '../../core/tasks.js';
import {
  confusionChart,
  correlationChart,
  curveChart,
  mapChart,
  stripChart,
  strongestAxis,
} from '../../statistics/charts.js';
import { axisTitle, MOST_GROUPS } from '../../statistics/format.js';
import type { ContinuousComparison, GroupComparison } from '../../statistics/types.js';
import { setsNamed } from '../../statistics/wording.js';
import { chart, INKS, withKey } from '../figures/chart.js';
import type { Drawing } from '../figures/drawing.js';
import { drawPanel, drawPanels } from '../figures/panels.js';
import type { FigureData } from './types.js';

export interface Figure {
  /** Its file's name, without an extension. */
  readonly name: string;
  readonly caption: string;
  /** The index of its comparison, if it has one. */
  readonly comparison?: number;
  /** True where the report shows the same calls one by one, with their sound. */
  readonly playable?: boolean;
  readonly draw: () => Drawing;
}

const PANELS_ACROSS = 5;

function groupFigures(comparison: GroupComparison, { axes, places, measurements }: FigureData): Figure[] {
  const { column, groups, classification, effects } = comparison;
  const names = groups.map(({ name }) => name);
  const figures: Figure[] = [];
  if (groups.length <= MOST_GROUPS) {
    const draw = (): Drawing => withKey(chart(mapChart(axes, places, INKS, comparison)), names);
    figures.push({ name: 'map', caption: `The original calls on the first two axes, by ${column}.`, draw });
  }
  for (const { name } of effects.slice(0, 1)) {
    const which = groups.length > MOST_GROUPS ? ` These are the ${MOST_GROUPS} largest groups.` : '';
    const draw = (): Drawing =>
      chart(
        stripChart(
          comparison,
          name,
          measurements.map((row) => row?.[name]),
          INKS,
        ),
      );
    figures.push({
      name: 'measurement',
      caption: `The measurement that differs most by ${column}. Each dot is a call, and each bar a mean.${which}`,
      draw,
    });
  }
  if (classification && classification.groups.length <= MOST_GROUPS) {
    const caption = `Where calls were assigned, with their ${setsNamed(classification.heldOut)} held out.`;
    figures.push({ name: 'classification', caption, draw: () => chart(confusionChart(classification, INKS)) });
  }
  return figures;
}

function covariateFigures(comparison: ContinuousComparison, { axes, places, measurements }: FigureData): Figure[] {
  const { column, position, curves, effects } = comparison;
  const axis = strongestAxis(comparison, axes);
  const against = `against ${column}, with the Gaussian-process mean and its 95% band.`;
  const figures: Figure[] = [
    {
      name: 'position',
      caption: `Position on the main axis that changes most, ${against}`,
      draw: () => chart(curveChart(comparison, axisTitle(axes[axis]), position[axis], places[axis], INKS)),
    },
  ];
  const name = effects.at(0)?.name;
  const curve = name && curves[name];
  if (!curve) return figures;
  const draw = (): Drawing =>
    chart(
      curveChart(
        comparison,
        MEASUREMENT_TITLES[name],
        curve,
        measurements.map((row) => row?.[name]),
        INKS,
      ),
    );
  return [...figures, { name: 'measurement', caption: `The measurement that changes most, ${against}`, draw }];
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
        comparison,
      })),
    ),
  ];
}
