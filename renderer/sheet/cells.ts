// What copying, pasting and filling down do to the sheet of recordings.
export interface Place {
  readonly row: number;
  readonly column: number;
}

export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export type Change = Place & { readonly value: string };

export const rangeOf = (a: Place, b: Place): Range => ({
  top: Math.min(a.row, b.row),
  bottom: Math.max(a.row, b.row),
  left: Math.min(a.column, b.column),
  right: Math.max(a.column, b.column),
});

export const holds = ({ top, bottom, left, right }: Range, { row, column }: Place): boolean =>
  row >= top && row <= bottom && column >= left && column <= right;

/** Row by row. */
export const placesIn = ({ top, bottom, left, right }: Range): Place[][] =>
  Array.from({ length: bottom - top + 1 }, (_, down) =>
    Array.from({ length: right - left + 1 }, (_, across) => ({ row: top + down, column: left + across })),
  );

/** A range takes its top row's values. From a single row, they go down through the empty cells below it. */
export function filledDown(range: Range, rows: number, valueAt: (place: Place) => string | undefined): Change[] {
  return placesIn({ ...range, bottom: range.top })[0].flatMap(({ row: top, column }) => {
    const value = valueAt({ row: top, column });
    const changes: Change[] = [];
    const goesOn = (row: number): boolean =>
      range.bottom > top ? row <= range.bottom : row < rows && valueAt({ row, column }) === '';
    for (let row = top + 1; value !== undefined && goesOn(row); row++) changes.push({ row, column, value });
    return changes;
  });
}

/** Cells as a spreadsheet copies them: parted by tabs, and in quotes where they hold a tab or a line's end. */
export function parseCells(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, inQuotes, plain, end] of text
    .replace(/\r\n?/g, '\n')
    .replace(/\n?$/, '\n')
    .matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g)) {
    rows[rows.length - 1].push(plain ?? inQuotes.replaceAll('""', '"').replace(/\s+/g, ' '));
    if (end === '\n') rows.push([]);
  }
  return rows.slice(0, -1);
}

/** One value fills the range. Several are laid out from its corner. */
export function pasted(range: Range, cells: readonly (readonly string[])[]): Change[] {
  if (cells.flat().length === 1)
    return placesIn(range).flatMap((row) => row.map((place) => ({ ...place, value: cells[0][0] })));
  return cells.flatMap((row, down) =>
    row.map((value, across) => ({ row: range.top + down, column: range.left + across, value })),
  );
}
