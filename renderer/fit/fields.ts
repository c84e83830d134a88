import type { AnalysisSettings, ResultsView } from '../../src/api/views.js';

type NumberSetting = Exclude<keyof AnalysisSettings, 'distance' | 'prior' | 'method' | 'gp' | 'dimFrom' | 'types'>;

export interface Field {
  readonly name: NumberSetting;
  readonly label: string;
  readonly scale?: number;
  /** A default that does not depend on the calls. */
  readonly fallback?: string;
}

export const BASIC: readonly Field[] = [
  { name: 'synthetic', label: 'Synthetic calls per call', fallback: '10' },
  { name: 'thoroughness', label: 'Thoroughness, 0 to 1', fallback: '0.5' },
];

export const GRID: readonly Field[] = [
  { name: 'lowHz', label: 'From (kHz)', scale: 0.001 },
  { name: 'highHz', label: 'To (kHz)', scale: 0.001 },
  { name: 'lengthSeconds', label: 'Length (ms)', scale: 1000 },
  { name: 'windowSeconds', label: 'Window (ms)', scale: 1000 },
  { name: 'hopSeconds', label: 'Hop (ms)', scale: 1000 },
];

export const ADVANCED: readonly Field[] = [
  { name: 'components', label: 'Principal components' },
  { name: 'dim', label: 'Dimension, d' },
  { name: 'epsilon', label: 'Tangent radius, ε' },
  { name: 'delta', label: 'Regression radius, δ' },
  { name: 'rounds', label: 'Rounds' },
  { name: 'seed', label: 'Random seed', fallback: '0' },
];

/** What a run used. Where the calls fall into parts, each has its own dimension and radii, and none is given here. */
export function chosenValues({ grid, parts, explainedVariance }: ResultsView): Partial<Record<NumberSetting, number>> {
  const binHz = grid.sampleRate / grid.fftSize;
  const only = parts.length === 1 ? parts[0] : undefined;
  return {
    lowHz: grid.firstBin * binHz,
    highHz: (grid.firstBin + grid.bins - 1) * binHz,
    lengthSeconds: (grid.frames * grid.hopSamples) / grid.sampleRate,
    windowSeconds: grid.windowSamples / grid.sampleRate,
    hopSeconds: grid.hopSamples / grid.sampleRate,
    components: explainedVariance.length,
    ...(only && { dim: only.dim, epsilon: only.epsilon, delta: only.delta, rounds: only.rounds.length }),
  };
}

/** Nothing if a line is not three positive numbers. */
export function parseRounds(text: string): AnalysisSettings['gp'] {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const rounds = lines.map((line) =>
    line
      .trim()
      .split(/[\s,;]+/)
      .map(Number),
  );
  if (!rounds.every((round) => round.length === 3 && round.every((value) => value > 0 && value < Infinity)))
    return undefined;
  return rounds.map(([amplitude, rho, noiseVariance]) => ({ amplitude, rho, noiseVariance }));
}
