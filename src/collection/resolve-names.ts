import { basename, dirname } from 'node:path';
import { Fault, problem, quoted } from '../annotations/problems.js';
import type { Problem } from '../core/errors.js';
import { judgeClaims, type Claim } from './claims.js';
import type { FileMatcher } from './match-files.js';

export interface NamesInTable {
  readonly table: string;
  readonly names: Iterable<string>;
  /** The recording that the table is named after. Its match comes back under the name ''. */
  readonly namesake?: string;
}

/** For each table, the recording that each of its names stands for. All are weighed together. */
export function matchNames(
  tables: readonly NamesInTable[],
  matcher: FileMatcher,
  problems: Problem[],
): Map<string, string | Fault>[] {
  const found = tables.map(({ table, names, namesake }) => {
    const claims = new Map([...new Set(names)].map((name) => [name, matcher.find(name, table)]));
    return namesake ? claims.set('', { table, written: '', path: namesake, isExact: false }) : claims;
  });
  const claims = found.flatMap((each) => [...each.values()]).filter((claim): claim is Claim => 'path' in claim);
  const verdicts = judgeClaims(claims, matcher.paths);
  const warned = new Set<string>();
  const settle = (claim: Claim | Fault): string | Fault => {
    if (claim instanceof Fault) return claim;
    const { table, written, path } = claim;
    const verdict = verdicts.get(claim);
    if (!verdict) return path;
    const name = written ? `the recording ${quoted(written)}` : 'its recording';
    const finding = `${name} was not found. There is a ${basename(dirname(path))}/${basename(path)}, but ${verdict.cause}.`;
    if (verdict.isRefused)
      return new Fault(`${finding} If it is the same, give its path in the table's “file” column.`);
    if (!warned.has(table))
      problems.push(problem('warning', table, undefined, `${finding} It was taken to be the same.`));
    warned.add(table);
    return path;
  };
  return found.map((each) => new Map([...each].map(([name, claim]) => [name, settle(claim)])));
}
