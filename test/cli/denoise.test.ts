import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { errorTo, sampleShape, SHAPES } from '../../bench/manifold/shapes.js';
import { readPointFile } from '../../src/cli/point-file.js';
import { decodeNpy } from '../../src/numerics/npy.js';
import { rowsOf } from '../manifold/support.js';
import { pipit, scratch } from '../support/files.js';

function save(contents) {
  const path = join(scratch(), 'points.csv');
  writeFileSync(path, contents);
  return path;
}

describe('a point file', () => {
  const rows = [
    [0.5, -1.25],
    [2.5, 0.003],
    [-4, 7.5],
    [1.5, 1.5],
    [9.25, -0.5],
  ];
  const lines = (mark, first = () => '') => rows.map((point, i) => first(i) + point.join(mark)).join('\n');
  const plain = lines(',');

  it.each(
    Object.entries({
      'a header, a byte-order mark and Windows line ends': `\uFEFFx,y\n${plain}\n\n`.replaceAll('\n', '\r\n'),
      'semicolons and decimal commas': `sep=;\nx;y\n${lines(';').replaceAll('.', ',')}`,
      'UTF-16 and tabs': Buffer.from(`\uFEFF${lines('\t')}`, 'utf16le'),
      'spaces and a comment': `# x y\n${lines('   ', () => ' ')}`,
      "R's row names": `"","V1","V2"\n${lines(',', (i) => `"${i + 1}",`)}`,
      "R's write.table": `"V1" "V2"\n${lines(' ', (i) => `"${i + 1}" `)}`,
      "pandas' index": `,0,1\n${lines(',', (i) => `${i},`)}`,
      "pandas' column numbers": `0,1\n${plain}`,
      'a heading in a Cyrillic code page': Buffer.from(`\xe4\xeb\xe8\xed\xe0,\xe2\xe5\xf1\n${plain}`, 'latin1'),
      'typographic minus signs': plain.replaceAll('-', '\u2212'),
      'a title and empty cells': `My points,,\nx,y,\n${plain.replaceAll('\n', ',\n')},\n,,`,
    }),
  )('is read with %s', async (_, contents) => {
    expect(rowsOf((await readPointFile(save(contents))).points)).toEqual(rows);
  });

  it('says when an empty row or column is left out', async () => {
    expect((await readPointFile(save(`x,y,z\n${plain}`))).warnings).toEqual([
      expect.stringMatching(/column 3 has a heading but no values/),
    ]);
    expect((await readPointFile(save(`,\n${plain}`))).warnings).toEqual([
      expect.stringMatching(/1 row of empty cells/),
    ]);
  });

  it.each([
    [`x,y\n${plain}\n1,NaN`, /points\.csv, row 7, column 2: the value is NaN/],
    [`NA,NA\n${plain}`, /row 1, column 1: the value is NA/],
    [`${plain}\n1,`, /row 6, column 2: the cell is empty/],
    [`${plain}\n0x10,1`, /row 6, column 1: "0x10" is not a number/],
    [`${plain}\n1,2,3`, /row 6: it has 3 values, but row 1 has 2/],
    [`${lines(';')}\n1,234;5`, /1,234 could mark decimals or thousands/],
    ['1,2\n'.repeat(8), /all 8 points are identical/],
    ['1,2\n3,4', /too few points/],
    ['1\n5\n3\n4\n9', /at least 2 coordinates/],
    ['', /no rows of numbers/],
    ['\x01\0\0\x02'.repeat(40), /this is not a table/],
    ['PK\x03\x04\0\0', /the workbook is damaged/],
  ])('is refused clearly: %#', async (contents, message) => {
    await expect(readPointFile(save(contents))).rejects.toThrow(message);
  });
});

describe('pipit denoise', () => {
  it('writes a row for every point, outliers too, and says what it chose', () => {
    const out = join(scratch(), 'out');
    const rows = [[50, 50], ...rowsOf(sampleShape(SHAPES.circle, 1))];
    expect(pipit('denoise', save(rows.join('\n')), '--interpolate', 3, '--out', out)).toMatchObject({
      status: 0,
      stdout: '',
    });
    const read = (name) => readFileSync(join(out, name));
    const fit = JSON.parse(read('fit.json').toString());
    expect(fit).toMatchObject({
      method: 'auto',
      dim: 1,
      delta: fit.parts[0].delta,
      rounds: { length: 3 },
      outliers: [0],
    });
    expect(rowsOf(decodeNpy(read('denoised.npy')))).toMatchObject({ length: 101, 0: [50, 50] });
    expect(errorTo(SHAPES.circle, decodeNpy(read('interpolated.npy')))).toBeLessThan(0.025);
    expect(read('denoised.csv').toString()).toMatch(/^part,outlier,variance,radius90\n0,1,.*\n(0,0,.*\n){100}$/);
    expect(read('interpolated.csv').toString()).toMatch(/^around,part,variance,radius90\n(\d+,0,.*\n){303}$/);
  });

  it('exits with 1 on bad input and 2 on bad usage, and writes nothing', () => {
    const out = join(scratch(), 'out');
    expect(pipit('denoise', 'absent.csv', '--out', out)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/absent\.csv: there is no such file/),
    });
    expect(pipit('denoise', 'absent.csv', '--gp', '1,2', '--out', out).status).toBe(2);
    expect(pipit('denoise', 'absent.csv', '--gp', '1,2,3', '--out', out)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--method paper/),
    });
    expect(existsSync(out)).toBe(false);
  });
});
