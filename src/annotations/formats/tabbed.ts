import type { Cell } from '../csv-writer.js';

/** Raven and Audacity know no quoting, so a tab or line break in a cell becomes a space. */
export function tabbedLine(cells: readonly Cell[]): string {
  const plain = cells.map((cell) => String(cell ?? '').replace(/[\t\r\n]+/g, ' '));
  // Text that opens with a quote could lose it on being read back.
  return `${plain.map((cell) => (cell.startsWith('"') ? `"${cell.replaceAll('"', '""')}"` : cell)).join('\t')}\n`;
}
