import { plural } from '../../core/words.js';
import type { DenoisingVerdict } from '../analysis.js';

export function warningsAboutOverlaps(calls: readonly DenoisingVerdict[]): string[] {
  const count = calls.filter(({ overlapped }) => overlapped).length;
  if (count === 0) return [];
  return [
    `Another sound lies over ${plural(count, 'call')}, by the look of what sounds around them. Each is marked as overlapped. Listen to a few: if it is another animal, it enters their measurements, and you may leave those out.`,
  ];
}
