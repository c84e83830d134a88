// Spectrograms as figures for print.
import { frame, raster, text, type Markish, type PlotOptions } from '@observablehq/plot';
import { shortened } from '../../src/statistics/format.js';
import { RANGE_DB } from '../components/colour-scale.js';
import { loadSpectrogram, type LoadedSpectrogram } from '../components/load-spectrogram.js';
import type { ShownCall } from '../state/shown-calls.js';
import type { Draw } from './print.js';

/** Each cell is drawn in the colour of `shade`, and the chart's colour scale is left to the caller. */
export function spectrogramChart(
  { values, details: { frames, bins, seconds, lowHz, highHz } }: LoadedSpectrogram,
  shade: (cell: number) => number,
): PlotOptions {
  const byBin = values.map((_, cell) => shade(values[(cell % frames) * bins + Math.floor(cell / frames)]));
  const axis = { labelAnchor: 'center', labelArrow: false } as const;
  return {
    marginTop: 6,
    marginLeft: 44,
    marginBottom: 38,
    x: { ...axis, label: 'Time (s)' },
    y: { ...axis, label: 'Frequency (kHz)' },
    marks: [raster(byBin, { width: frames, height: bins, x1: 0, x2: seconds, y1: lowHz / 1000, y2: highHz / 1000 })],
  };
}

const corner = { frameAnchor: 'top-left', textAnchor: 'start' } as const;

/** The word lies on the picture itself, so that it survives cropping. */
const syntheticMark = (): Markish => [
  frame({ stroke: 'var(--synthetic)', strokeWidth: 2 }),
  text(['SYNTHETIC'], { ...corner, dx: 4, dy: 4, fontSize: 9.5, fill: '#ffffff' }),
];

/** Calls in rows of `across`, each under its caption. With `oneScale`, the first sets the colours of all. */
export function spectrogramsFigure(
  calls: readonly { shown: ShownCall; caption: string }[],
  across: number,
  oneScale = false,
): Draw {
  return async (canvas) => {
    const { signal } = new AbortController();
    const pictures = await Promise.all(calls.map(({ shown }) => loadSpectrogram(shown.spectrogramUrl, signal)));
    const [width, height] = [
      canvas.width / Math.min(across, calls.length),
      canvas.height / Math.ceil(calls.length / across),
    ];
    return calls.map(({ shown, caption }, i) => {
      const chart = spectrogramChart(pictures[i], (cell) =>
        Math.max(20 * Math.log10(cell / pictures[oneScale ? 0 : i].peak), -RANGE_DB),
      );
      const title = text([shortened(caption, Math.max(4, Math.floor((width - 36) / 6)))], { ...corner, dy: -14 });
      const options: PlotOptions = {
        ...{ width, height, marginTop: 18, marginLeft: 36, marginRight: 8, marginBottom: 34 },
        x: { ...chart.x, tickSpacing: 50 },
        y: { ...chart.y, label: i % across === 0 ? 'kHz' : null },
        color: { type: 'linear', scheme: 'magma', domain: [-RANGE_DB, 0] },
        marks: [chart.marks, title, shown.kind === 'synthetic' ? syntheticMark() : null],
      };
      return { left: width * (i % across), top: height * Math.floor(i / across), options };
    });
  };
}
