// Observable Plot's charts, drawn without a browser.
import { plot, type PlotOptions } from '@observablehq/plot';
import { DOMParser } from 'linkedom';
import { GROUP_COLOURS } from '../../statistics/format.js';
import type { Inks } from '../../statistics/charts/key.js';
import type { Drawing } from './drawing.js';
import { markup, type Markup } from './markup.js';

/** The app's light colours. */
export const INKS: Inks = {
  accent: '#14685d',
  groups: GROUP_COLOURS,
};

export const CHART_WIDTH = 460;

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
