import { listed } from '../core/words.js';
import { POINTS_FOR_EACH_DIMENSION, type Dimension } from './dimension.js';

interface Findings {
  readonly outliers: number;
  readonly parts: readonly { readonly size: number; readonly dimension: Dimension }[];
}

/** A longer list of sizes would bury the sentence. */
const MOST_LISTED = 12;

/** One sentence or two for each kind of doubt, however many parts it touches. */
export function describeFindings({ outliers, parts }: Findings): string[] {
  const few = parts.filter(({ size, dimension }) => size < POINTS_FOR_EACH_DIMENSION * (dimension.dim + 1));
  const shapeless = parts.filter((part) => !part.dimension.clear && !few.includes(part));
  const subject = (some: Findings['parts']): string =>
    parts.length === 1
      ? `These ${parts[0].size} points`
      : `The points of ${some.length} of the ${parts.length} parts (with ${listed(
          some.map(({ size }) => size),
          MOST_LISTED,
        )} points)`;
  const warnings = [];
  if (parts.length > 1)
    warnings.push(
      `The points fall into ${parts.length} separate parts, of ${listed(
        parts.map(({ size }) => size),
        MOST_LISTED,
      )}. Each part was modelled by itself, and nothing was made up between them.`,
    );
  if (few.length > 0)
    warnings.push(
      `${subject(few)} are too few to show reliably how they vary. Treat what is made from them as rough; ${POINTS_FOR_EACH_DIMENSION * (few[0].dimension.dim + 1)} or more would do better.`,
    );
  if (shapeless.length > 0)
    warnings.push(
      `${subject(shapeless)} show no clear manifold: they vary in many small ways, not along a few clear lines. The dimension is a best guess, and the model keeps only their main trends.`,
    );
  if (outliers > 0)
    warnings.push(
      `${outliers} of the points ${outliers === 1 ? 'is an outlier' : 'are outliers'}, far from all the rest. Outliers do not shape the model, and it does not move them.`,
    );
  return warnings;
}
