// Figures for print. They have one look, on white, whatever the app's theme.
import { plot, type PlotOptions } from '@observablehq/plot';
import type { Canvas } from '../../src/statistics/charts/charts.js';
import { categoryColours } from '../components/palette.js';

/** Draws a figure at any size: as one chart, or as panels that each have their place. */
export type Draw = (canvas: Canvas) => PlotOptions | Promise<Panel[]>;

export interface Panel {
  readonly left: number;
  readonly top: number;
  readonly options: PlotOptions;
}

export interface PrintSize {
  readonly widthMm: number;
  readonly heightMm: number;
}

const SVG = 'http://www.w3.org/2000/svg';
export const PIXELS_PER_MM = 96 / 25.4;
/** About 8 points. */
const FONT = { 'font-family': 'Inter, Helvetica, Arial, sans-serif', 'font-size': '11' };

function element(name: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  return made;
}

/** The light theme's colour for each of the page's variables, and for each group colour of the dark theme. */
function lightColours(): Map<string, string> {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  const variables = rules
    .filter((rule): rule is CSSStyleRule => rule instanceof CSSStyleRule && rule.selectorText === ':root')
    .flatMap(({ style }) => [...style].map((name) => [`var(${name})`, style.getPropertyValue(name).trim()] as const));
  const groups = categoryColours(true).map((colour, group) => [colour, categoryColours(false)[group]] as const);
  return new Map([...variables, ...groups]);
}

/** A whole SVG file that needs no style sheet. */
export async function svgFile(
  draw: Draw,
  title: string,
  { widthMm, heightMm }: PrintSize,
  outlines: boolean,
): Promise<string> {
  const [width, height] = [widthMm, heightMm].map((length) => Number((length * PIXELS_PER_MM).toFixed(2)));
  const drawn = await draw({ width, height, outlines });
  const panels = Array.isArray(drawn) ? drawn : [{ left: 0, top: 0, options: { ...drawn, width, height } }];
  const colours = lightColours();
  const size = { width: `${widthMm}mm`, height: `${heightMm}mm`, viewBox: `0 0 ${width} ${height}` };
  const root = element('svg', { ...size, ...FONT, color: 'var(--text)', fill: 'var(--text)', 'text-anchor': 'middle' });
  root.append(
    Object.assign(element('title', {}), { textContent: title }),
    element('rect', { width, height, fill: '#ffffff' }),
  );
  for (const { left, top, options } of panels) {
    const group = element('g', { transform: `translate(${left} ${top})` });
    group.append(...[...plot(options).children].filter(({ localName }) => localName !== 'style'));
    root.append(group);
  }
  for (const part of [root, ...root.querySelectorAll('*')])
    for (const { name, value } of [...part.attributes])
      if (name.startsWith('aria-')) part.removeAttribute(name);
      else if (['fill', 'stroke', 'color'].includes(name)) part.setAttribute(name, colours.get(value) ?? value);
  // XML allows no control characters, even escaped.
  return new XMLSerializer().serializeToString(root).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}
