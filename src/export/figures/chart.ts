// Observable Plot's charts, drawn without a browser.
import { plot, type PlotOptions } from '@observablehq/plot';
import { DOMParser } from 'linkedom';
import { markOfGroup, type Inks } from '../../statistics/charts.js';
import { GROUP_COLOURS, shortened } from '../../statistics/format.js';
import { placed, type Drawing } from './drawing.js';
import { markup, type Markup } from './markup.js';

/** The app's light colours. */
export const INKS: Inks = {
  accent: '#14685d',
  groups: GROUP_COLOURS,
};

const CHART_WIDTH = 460;

interface SvgNode {
  readonly localName: string;
  readonly textContent: string;
  /** Text has none. */
  readonly attributes?: Iterable<{ readonly name: string; readonly value: string }>;
  readonly childNodes: readonly SvgNode[];
  getAttribute(name: string): string;
}

/** As strict XML, without the style sheet that only a page needs. */
function serialised({ localName, textContent, attributes, childNodes }: SvgNode): Markup {
  if (!attributes) return markup`${textContent}`;
  if (localName === 'style') return markup``;
  const kept = [...attributes].filter(({ name }) => !name.startsWith('aria-'));
  return markup`<${localName}${kept.map(({ name, value }) => markup` ${name}="${value}"`)}>${childNodes.map(serialised)}</${localName}>`;
}

export function chart(options: PlotOptions): Drawing {
  const document = new DOMParser().parseFromString('<html></html>', 'text/html');
  const svg = plot({ width: CHART_WIDTH, ...options, document } as unknown as PlotOptions) as unknown as SvgNode;
  const body = markup`<g text-anchor="middle">${svg.childNodes.map(serialised)}</g>`;
  return { width: CHART_WIDTH, height: Number(svg.getAttribute('height')), body };
}

const SYMBOL_PATHS = {
  circle: 'M-4 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0',
  triangle: 'M0-5l5 8h-10z',
  square: 'M-4-4h8v8h-8z',
};

/** Adds a key to the groups below a chart. */
export function withKey(drawing: Drawing, names: readonly string[]): Drawing {
  const step = 28 + 6.6 * Math.max(...names.map((name) => shortened(name).length));
  const across = Math.max(1, Math.floor((drawing.width - 50) / step));
  const entries = names.map((name, group) => {
    const { fill, symbol } = markOfGroup(group, INKS);
    const body = markup`<path d="${SYMBOL_PATHS[symbol]}" fill="${fill}"/><text x="9" y="4">${shortened(name)}</text>`;
    return placed({ body }, 62 + step * (group % across), drawing.height + 16 + 17 * Math.floor(group / across));
  });
  const height = drawing.height + 8 + 17 * Math.ceil(names.length / across);
  return { ...drawing, height, body: markup`${drawing.body}${entries}` };
}
