import type { Cell } from '../csv-writer.js';

/** Raven and Audacity know no quoting, so a tab or line break in a cell becomes a space. */
export function tabbedLine(cells: readonly Cell[]): string {
  const plain = cells.map((cell) => String(cell ?? '').replace(/[\t\r\n]+/g, ' '));
  // Text that is itself in quotes would lose them on being read back.
  return `${plain.map((cell) => (/^".*"$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join('\t')}\n`;
}
