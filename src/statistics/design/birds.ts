// Which bird made each call, where the same name occurs at several sites.
import type { Call } from '../../collection/collection.js';
import { cellsOf, siteColumns } from './columns.js';
import { schemeForGroups } from './scheme.js';
import { birdColumnOf, isUnknown, shareWithSeveral, structureOf } from './structure.js';
import { groupingOf, isNested } from '../inference/grouping.js';
import { picked } from '../sample.js';

export interface Birds {
  readonly column: string;
  /** One for each call. It is empty where the bird is unknown. */
  readonly names: readonly string[];
  /** How a name that occurs at several sites was taken. */
  readonly caveats: readonly string[];
}

/** Birds count as numbered afresh at each site where a comparison of the sites counts them so. */
export function birdsOf(calls: readonly Call[], bird?: string): Birds | undefined {
  const column = birdColumnOf(calls, bird);
  if (column === undefined) return undefined;
  const names = cellsOf(calls, column).map((cell) => (isUnknown(cell) ? '' : cell));
  const shared = siteColumns(calls).flatMap((site) => {
    const cells = cellsOf(calls, site);
    const known = [...calls.keys()].filter((call) => names[call] && !isUnknown(cells[call]));
    const [birds, sites] = [names, cells].map((each) => groupingOf(picked(each, known)));
    // Sites that each have one bird are its perches, and say nothing of how birds were named.
    if (isNested(birds, sites) || shareWithSeveral(sites, birds) < 0.5) return [];
    const { blocks } = schemeForGroups(structureOf(picked(calls, known), site, { bird: column }), sites, site);
    return [{ site, cells, count: sites.count, afresh: !blocks && birds.count > 1 }];
  });
  const finest = shared.sort((a, b) => Number(b.afresh) - Number(a.afresh) || b.count - a.count).at(0);
  if (!finest) return { column, names, caveats: [] };
  const { site, cells, afresh } = finest;
  return {
    column,
    names: afresh ? names.map((name, i) => (name && !isUnknown(cells[i]) ? `${name} (${cells[i]})` : '')) : names,
    caveats: [aboutRecurringNames(column, site, afresh)],
  };
}

export const aboutRecurringNames = (column: string, site: string, afresh: boolean): string =>
  `The same ${column} occurs with more than one ${site}, and was counted as ` +
  (afresh
    ? 'a different bird in each.'
    : `one bird. If birds were numbered afresh at each ${site}, that is wrong: give each a name of its own.`);
