import type { Problem } from '../core/errors.js';
import { covariateCells, covariateColumns } from './formats/columnar.js';
import { problem, quoted } from './problems.js';
import type { Annotation } from './types.js';

const MOST_WARNINGS = 10;

const plain = (value: string): string =>
  value
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/(?<=\p{L})\.$/u, '');

/**
 * Warns of labels and covariates that differ only in case, spacing or a full stop. They are not merged, because
 * `a` and `A` can be two syllables, but a slip would split one bird into two.
 */
export function findLookalikes(annotations: readonly Annotation[], file: string): Problem[] {
  const names = covariateColumns(annotations);
  const columns = ['label', ...names].map(() => ({ seen: new Set<string>(), firsts: new Map<string, string>() }));
  const warnings = new Map<string, Problem>();
  for (const annotation of annotations) {
    [annotation.label, ...covariateCells(annotation, names)].forEach((value, index) => {
      const { seen, firsts } = columns[index];
      if (seen.has(value) || !/\p{L}/u.test(value)) return;
      seen.add(value);
      const first = firsts.get(plain(value));
      if (first === undefined) return void firsts.set(plain(value), value);
      const cause = `${quoted(value)} and ${quoted(first)} are nearly the same, but count as two values.`;
      if (!warnings.has(cause)) warnings.set(cause, problem('warning', file, annotation.row, cause));
    });
    if (warnings.size >= MOST_WARNINGS) break;
  }
  return [...warnings.values()];
}
