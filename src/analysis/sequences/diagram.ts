// The picture of a repertoire, for the app and the report alike. It needs neither Node nor a DOM.
import { arrow, dot, text, type PlotOptions } from '@observablehq/plot';
import { groupBy } from '../../core/group.js';
import type { Transition } from './transitions.js';

/** More would not fit round the ring. */
const MOST_TYPES = 16;
/** Rarer transitions are left to the table. */
const LEAST_PROBABILITY = 0.05;
const NODE_RADIUS = 13;

export const DIAGRAM_CAPTION = `An arrow leads from a type to the one that follows it in a song, and is thicker the more often it does. A ring around a type is a repeat. Only the ${MOST_TYPES} commonest types are drawn, and the transitions with a probability of ${LEAST_PROBABILITY} or more.`;

/** The commonest types, each placed after the one that most often leads to it, so that a song runs round the ring. */
function ringOf(transitions: readonly Transition[]): string[] {
  const ends = transitions.flatMap(({ from, to, count }) => [from, to].map((type) => ({ type, count })));
  const left = [...groupBy(ends, ({ type }) => type)]
    .map(([type, own]) => ({ type, total: own.reduce((total, { count }) => total + count, 0) }))
    .sort((a, b) => b.total - a.total)
    .slice(0, MOST_TYPES)
    .map(({ type }) => type);
  const commonest = transitions.toSorted((a, b) => b.count - a.count);
  const ring: string[] = [];
  while (left.length > 0) {
    const next = commonest.find(({ from, to }) => from === ring.at(-1) && left.includes(to));
    ring.push(...left.splice(next ? left.indexOf(next.to) : 0, 1));
  }
  return ring;
}

export function transitionDiagram(transitions: readonly Transition[], ink: string): PlotOptions {
  const ring = ringOf(transitions);
  const angleOf = (type: string): number => (2 * Math.PI * ring.indexOf(type)) / ring.length;
  const [x, y] = [Math.sin, Math.cos].map((along) => (type: string) => along(angleOf(type)));
  const drawn = transitions.filter(
    ({ from, to, probability }) => probability >= LEAST_PROBABILITY && ring.includes(from) && ring.includes(to),
  );
  const most = Math.max(...drawn.map(({ count }) => count));
  const stroke = { stroke: ink, strokeWidth: ({ count }: Transition) => 0.6 + 3 * Math.sqrt(count / most) };
  const from = { x: (step: Transition) => x(step.from), y: (step: Transition) => y(step.from) };
  return {
    height: 320,
    margin: 26,
    x: { axis: null, domain: [-1.15, 1.15] },
    y: { axis: null, domain: [-1, 1] },
    marks: [
      arrow(
        drawn.filter((step) => step.from !== step.to),
        {
          ...stroke,
          x1: from.x,
          y1: from.y,
          x2: (step: Transition) => x(step.to),
          y2: (step: Transition) => y(step.to),
          bend: -14,
          inset: NODE_RADIUS + 8,
          headLength: 7,
        },
      ),
      dot(
        drawn.filter((step) => step.from === step.to),
        { ...stroke, ...from, r: NODE_RADIUS + 4 },
      ),
      dot(ring, { x, y, r: NODE_RADIUS, fill: ink, fillOpacity: 0.15 }),
      text(ring, { x, y, text: (type: string) => type, lineWidth: 8, textOverflow: 'ellipsis' }),
    ],
  };
}
