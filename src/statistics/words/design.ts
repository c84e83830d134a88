// Which columns were taken for the bird and the visit, and how to change that from the command line.
import type { Call } from '../../collection/collection.js';
import { birdColumnOf } from '../design/structure.js';
import { occasionsOf } from '../design/visits.js';
import type { Design } from '../types.js';

function taken(what: 'bird' | 'visit', column: string | undefined, stated: string | undefined): string {
  if (stated !== undefined) return column ? `The column “${column}”, as stated.` : 'No column, as stated.';
  return column
    ? `Guessed from the column “${column}”. To change that, use --${what} or --no-${what}, or Design in the app.`
    : `No column seems to name them. Name one with --${what}.${what === 'bird' ? ' With --no-bird, no other column stands in for them.' : ''}`;
}

export const designFacts = (
  calls: readonly Call[],
  { bird, visit }: Pick<Design, 'bird' | 'visit'>,
): [string, string][] => [
  ['Birds', taken('bird', birdColumnOf(calls, bird), bird)],
  ['Visits', taken('visit', occasionsOf(calls, visit)?.column, visit)],
];
