import { plural } from '../../core/words.js';
import type { DenoisingVerdict } from '../analysis.js';

export function warningsAboutOverlaps(calls: readonly DenoisingVerdict[]): string[] {
  const count = calls.filter(({ overlapped }) => overlapped).length;
  if (count === 0) return [];
  return [
    `Another sound lies over ${plural(count, 'call')}, and enters the measurements of the original. Each is marked as overlapped; consider leaving those out.`,
  ];
}
