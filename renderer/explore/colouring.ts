import { extent } from 'd3-array';
import type { ProjectCall, ResultCall } from '../../src/api/views.js';
import { categoryColour, categoryColours, NEUTRAL, rampColour } from '../components/palette.js';
import { callTypes } from '../state/call-types.svelte.js';
import { covariateOf, tally } from '../state/calls.js';
import { rounded } from '../state/format.js';

/** An analysed call, with the project's call unless that has since been deleted. */
export interface Row {
  readonly result: ResultCall;
  readonly call?: ProjectCall;
}

export interface Variable {
  readonly key: string;
  readonly title: string;
  /** Measured by Pipit, rather than given in a table. */
  readonly measured?: boolean;
  /** Its values, in the order in which they take their colours. */
  readonly order?: readonly (string | undefined)[];
  /** What a call with no value is called. Default: None. */
  readonly blank?: string;
  value(row: Row): string;
}

interface Category {
  readonly value: string;
  readonly count: number;
  readonly colour: string;
}

/** `values`, `numbers` and `colours` have an entry for each row. */
export type Colouring = { readonly values: readonly string[]; readonly colours: readonly string[] } & (
  | { readonly kind: 'categories'; readonly categories: readonly Category[] }
  | {
      readonly kind: 'ramp';
      readonly numbers: readonly number[];
      readonly ends: readonly string[];
      readonly isTime: boolean;
    }
);

const NO_VALUE = /^(|NA|NaN)$/;
const DATE = /^\d{4}-\d\d-\d\d/;
/** These name things even when they are written as numbers. */
const IDENTIFIER = /^(label|individual|bird|site|device|recorder)$|(^|[_ .])id$/i;
const FEWEST_RAMP_VALUES = 7;

export function variablesFor(covariates: readonly string[], types: readonly string[]): Variable[] {
  const measured = (title: string, value: (row: Row) => number | undefined): Variable => ({
    key: title,
    title,
    measured: true,
    value: (row) => String(value(row) ?? ''),
  });
  return [
    { key: 'label', title: 'Label', value: ({ call }) => call?.label ?? '' },
    {
      key: 'type',
      title: 'Type',
      order: callTypes.colourOrder,
      value: ({ result }) => types[result.type],
      blank: 'Unsorted',
    },
    ...covariates.map((name): Variable => ({
      key: `covariate ${name}`,
      title: name,
      value: ({ call }) => covariateOf(call, name),
    })),
    { key: 'recording', title: 'Recording', value: ({ call }) => call?.recording ?? '' },
    { key: 'part', title: 'Part', value: ({ result }) => (result.part === undefined ? '' : `Part ${result.part + 1}`) },
    measured('Length (s)', ({ call }) => call && call.endSeconds - call.startSeconds),
    measured('Uncertainty', ({ result }) => result.uncertainty),
    measured('Signal to noise (dB)', ({ result }) => result.snrDb),
  ];
}

/** The labels if most calls have one, or else the types, or else the first column with as many groups as colours. */
export function defaultVariable(variables: readonly Variable[], rows: readonly Row[]): Variable {
  const [label, type] = variables;
  const kinds = ({ value }: Variable): number => new Set(rows.map(value)).size;
  if (kinds(label) > 1 && rows.filter(label.value).length > rows.length / 2) return label;
  if (kinds(type) > 1) return type;
  return (
    variables.find((each) => !each.measured && kinds(each) > 1 && kinds(each) <= categoryColours(false).length) ?? label
  );
}

function byCategory(values: readonly string[], dark: boolean, order?: readonly (string | undefined)[]): Colouring {
  const counts = tally(values);
  const named = counts.filter(([value]) => value !== '');
  const categories = [
    ...named.map(([value, count], index) => ({
      value,
      count,
      colour: categoryColour(order?.indexOf(value) ?? index, dark),
    })),
    ...counts.filter(([value]) => value === '').map(([value, count]) => ({ value, count, colour: NEUTRAL })),
  ];
  const colourOf = new Map(categories.map(({ value, colour }) => [value, colour]));
  return { kind: 'categories', values, colours: values.map((value) => colourOf.get(value) ?? NEUTRAL), categories };
}

export function colourBy(variable: Variable, rows: readonly Row[], dark: boolean): Colouring {
  const values = rows.map(variable.value);
  if (variable.order) return byCategory(values, dark, variable.order);
  const present = values.filter((value) => !NO_VALUE.test(value));
  const isTime = present.every((value) => DATE.test(value));
  const toNumber = (value: string): number => (NO_VALUE.test(value) ? NaN : isTime ? Date.parse(value) : Number(value));
  const varied = variable.measured || (new Set(present).size >= FEWEST_RAMP_VALUES && !IDENTIFIER.test(variable.title));
  if (!varied || present.length === 0 || !present.every((value) => Number.isFinite(toNumber(value))))
    return byCategory(values, dark);
  const numbers = values.map(toNumber);
  const [low, high] = extent(numbers) as [number, number];
  const colours = numbers.map((value) =>
    Number.isNaN(value) ? NEUTRAL : rampColour((value - low) / (high - low || 1), dark),
  );
  const ends = [low, high].map((end) => (isTime ? values[numbers.indexOf(end)].slice(0, 16) : rounded(end, 4)));
  return { kind: 'ramp', values, colours, numbers, ends, isTime };
}
