import type { ProjectCall } from '../../src/api/views.js';
import { compareText } from './format.js';

export function indexBy<Item>(items: readonly Item[], key: (item: Item) => string): ReadonlyMap<string, Item> {
  return new Map(items.map((item) => [key(item), item]));
}

/** Each value with how often it occurs, in natural order. */
export function tally(values: Iterable<string>): [value: string, count: number][] {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => compareText(a, b));
}

export function covariateNames(calls: readonly ProjectCall[]): string[] {
  const names = new Set<string>();
  for (const call of calls) for (const name in call.covariates) names.add(name);
  return [...names];
}

export function covariateOf(holder: Partial<Pick<ProjectCall, 'covariates'>> | undefined, name: string): string {
  return holder?.covariates && Object.hasOwn(holder.covariates, name) ? holder.covariates[name] : '';
}
