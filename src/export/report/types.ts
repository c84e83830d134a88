import type { Analysis, Grid } from '../../analysis/analysis.js';
import type { Naming } from '../../statistics/naming/types.js';
import type { Axis, Comparison, Sample } from '../../statistics/types.js';
import type { Markup } from '../figures/markup.js';
import type { Panel } from '../figures/panels.js';
import type { Findings } from '../findings.js';

/** What a report is about. */
export interface Subject extends Findings {
  readonly analysis: Analysis;
  readonly indices: readonly number[];
  readonly syntheticCount: number;
  readonly namings?: readonly Naming[];
  readonly leftOut?: readonly string[];
}

/** A call to see and hear. */
export interface Example extends Panel {
  readonly wav: Uint8Array;
}

export interface Gallery {
  /** A row for each of a few calls: original, denoised and synthetic. */
  readonly calls: readonly (readonly Example[])[];
  /** A row for each axis. */
  readonly axes: readonly (readonly Example[])[];
  /** For each comparison, its typical or predicted calls, and the difference between its two largest groups. */
  readonly comparisons: readonly { readonly examples: readonly Example[]; readonly difference?: Panel }[];
  /** How many times slower than life the examples play. */
  readonly slowdown: number;
}

/** For each comparison, the real calls that go under its answer. */
export interface ComparedCalls {
  readonly grid: Grid;
  readonly calls: readonly (readonly Example[])[];
}

/** All that a figure is drawn from, as plain data. */
export interface FigureData extends Pick<Findings, 'geography' | 'individuality'> {
  /** The section on call types, where there are several. */
  readonly catalogue?: Markup;
  /** The section on songs and shared types, where there are any. */
  readonly songs?: Markup;
  /** The sections on predicted names. */
  readonly naming?: Markup;
  readonly grid: Grid;
  readonly axes: readonly Axis[];
  readonly comparisons: readonly Comparison[];
  /** Every call's score on each main axis. */
  readonly places: readonly (readonly number[])[];
  readonly measurements: Sample['measurements'];
  readonly gallery: Gallery;
  readonly compared: ComparedCalls;
}

/** What the page says beside its figures. */
export interface Prose {
  /** What the results are about. */
  readonly material: string;
  /** A note, where no bird made the calls. */
  readonly simulated: readonly string[];
  readonly facts: readonly (readonly [name: string, value: string])[];
  readonly warnings: readonly string[];
  readonly problems: readonly string[];
  readonly columns: readonly string[];
  readonly methods: readonly string[];
  readonly references: readonly string[];
}
