import { dot, linearRegressionY, text, type PlotOptions } from '@observablehq/plot';
import { extent } from 'd3-array';
import { dotsFor, FRAME, numeric, type Canvas } from './charts.js';
import { divergingColour, MOST_GROUPS, shortened } from '../format.js';
import type { Inks } from './key.js';
import type { Geography } from '../geography/types.js';

const MARGIN_RIGHT = 20;
/** The room around the outermost places, for their names. */
const SLACK = 1.3;

/** Where the places are, with a kilometre as long from east to west as from north to south. */
export function placesChart({ places, degrees, columns }: Geography, { width, height }: Canvas): PlotOptions {
  // A study that straddles 180° is drawn in one piece.
  const straddles = degrees && places.some(({ east }) => east > 90) && places.some(({ east }) => east < -90);
  const points = places.map((place) => ({
    ...place,
    east: straddles && place.east < 0 ? place.east + 360 : place.east,
  }));
  const [[west, east], [south, north], [least, most]] = (['east', 'north', 'score'] as const).map(
    (key) => extent(points, (point) => point[key]) as [number, number],
  );
  const squeeze = degrees ? Math.cos(((south + north) * Math.PI) / 360) : 1;
  const [across, down] = [width - FRAME.marginLeft - MARGIN_RIGHT, height - FRAME.marginTop - FRAME.marginBottom];
  const perPixel = SLACK * Math.max(((east - west) * squeeze) / across, (north - south) / down) || 1e-5;
  const around = (low: number, high: number, span: number): number[] => [
    (low + high - span) / 2,
    (low + high + span) / 2,
  ];
  const titles = degrees ? ['Longitude (°)', 'Latitude (°)'] : columns;
  const channels = { x: 'east', y: 'north' };
  return {
    ...FRAME,
    height,
    marginRight: MARGIN_RIGHT,
    x: { ...numeric(titles[0]), nice: false, domain: around(west, east, (perPixel * across) / squeeze) },
    y: { ...numeric(titles[1]), nice: false, domain: around(south, north, perPixel * down) },
    marks: [
      dot(points, {
        ...channels,
        r: 5,
        fill: ({ score }) => divergingColour((1.8 * (score - least)) / (most - least || 1) - 0.9),
        stroke: 'currentColor',
        strokeWidth: 0.7,
      }),
      places.length <= MOST_GROUPS
        ? text(points, { ...channels, text: ({ name }) => shortened(name, 14), dy: -12 })
        : null,
    ],
  };
}

export function distanceChart({ distances, degrees }: Geography, { accent }: Inks): PlotOptions {
  const channels = { x: '0', y: '1' };
  return {
    ...FRAME,
    x: numeric(`Geographic distance${degrees ? ' (km)' : ''}`),
    y: numeric('Acoustic distance'),
    marks: [
      dot(distances, { ...channels, fill: 'currentColor', r: dotsFor(distances.length).r, fillOpacity: 0.4 }),
      // Pairs share places, so the usual band would be too narrow.
      linearRegressionY(distances, { ...channels, stroke: accent, ci: 0 }),
    ],
  };
}

export const PLACES_CAPTION =
  'Where the calls were made. Colour is their mean score on the first axis, from blue (low) to red (high).';
export const DISTANCE_CAPTION =
  'Each dot is a pair of places: how far apart they lie, and how far apart the centroids of their calls are, as recorded.';
