import { barY, dot, lineY, ruleY, type PlotOptions } from '@observablehq/plot';

const MOST_BARS = 20;

const numbered = (values: readonly number[]): { number: number; value: number }[] =>
  values.map((value, index) => ({ number: index + 1, value }));

/** Shares of a whole, largest first, with the first `marked` picked out. */
export function shareChart(shares: readonly number[], marked: number, across: string): PlotOptions {
  const bars = numbered(shares.slice(0, MOST_BARS));
  const ticks = bars
    .map(({ number }) => number)
    .filter((number) => bars.length <= 12 || number === 1 || number % 5 === 0);
  const fill = ({ number }: { number: number }): string => (number <= marked ? 'var(--accent)' : 'var(--line-strong)');
  return {
    marginBottom: 34,
    x: { label: across, ticks, type: 'band', tickSize: 0 },
    y: { label: 'Share (%)', labelArrow: false, percent: true, grid: true, ticks: 4, tickSize: 0 },
    color: { type: 'identity' },
    marks: [barY(bars, { x: 'number', y: 'value', fill }), ruleY([0])],
  };
}

export function noiseChart(noiseByRound: readonly number[]): PlotOptions {
  const rounds = numbered(noiseByRound);
  const channels = { x: 'number', y: 'value' };
  return {
    marginBottom: 34,
    marginLeft: 48,
    x: { label: 'Round', type: 'point', tickSize: 0 },
    y: { label: 'Noise', labelArrow: false, zero: true, nice: true, grid: true, ticks: 4, tickSize: 0 },
    marks: [
      lineY(rounds, { ...channels, stroke: 'var(--accent)' }),
      dot(rounds, { ...channels, fill: 'var(--accent)', r: 4 }),
      ruleY([0]),
    ],
  };
}
