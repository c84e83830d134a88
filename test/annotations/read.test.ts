import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseTable, readTable } from '../../src/annotations/read.js';
import { InputError } from '../../src/core/errors.js';
import { lacks, shared } from '../support/files.js';
import { mutations } from '../support/recordings.js';
import { AUDACITY, CSV, RAVEN, TEXTGRID, workbook, WORKSHEET } from './samples.js';

const parse = (content, options?) => parseTable(Buffer.from(content), 't.txt', options);
const callsOf = async (content, options?) =>
  (await parse(content, options)).annotations.map((call) => ({ ...call, row: undefined }));
const messagesOf = async (content) => (await parse(content)).problems.map(({ message }) => message);

describe('plain tables', () => {
  test('every other column is a covariate', async () => {
    expect((await parse(CSV)).annotations).toEqual([
      {
        row: 2,
        file: 'Müller.wav',
        startSeconds: 1.25,
        endSeconds: 1.5,
        lowHz: 1602,
        highHz: 8000.5,
        label: 'chip',
        covariates: { bird: 'Zoë', mass_g: '21.5' },
      },
      {
        row: 3,
        file: 'dawn.wav',
        startSeconds: 1234.5,
        endSeconds: 1235,
        label: 'seep call',
        covariates: { bird: '007', mass_g: '' },
      },
    ]);
  });

  const european = CSV.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2');
  test.each(
    Object.entries({
      'a byte-order mark and CRLF': `\uFEFF${CSV.replaceAll('\n', '\r\n')}`,
      'UTF-16 without a mark': Buffer.from(CSV, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\uFEFF${CSV}`, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(CSV, 'latin1'),
      'Mac Roman': Buffer.from(CSV.replace('ü', '\x9f').replace('ë', '\x91').replaceAll('\n', '\r'), 'latin1'),
      'decomposed accents': CSV.normalize('NFD'),
      'semicolons and decimal commas': `sep=;\n${european}`,
      'thousands separators': european.replace('1602', '1.602').replace('1234,5', '1.234,5').replace('1235', '1 235'),
      'tabs, a title and empty rows': `Survey, start and end\n\n${CSV.replaceAll(',', '\t').replaceAll('\n', '\n\t\t\n')}`,
      'quotes after spaces': CSV.replace(/[^,\n]+/g, ' "$&" '),
      'other names and units': CSV.replace('file,start_s,end_s,low_hz', 'FILE NAME,Start (s),END,Low (kHz)').replace(
        '1602',
        '1.602',
      ),
      'a row of units': CSV.replace('start_s', 'start')
        .replace('\n', '\n,ms,s,Hz,Hz,,,g\n')
        .replace('1.25', '1250')
        .replace('1234.5', '1234500'),
      "R's row names and NA": CSV.replace(/^(M|d)/gm, (letter) => `${letter === 'M' ? 1 : 2},${letter}`).replace(
        ',,,',
        ',NA,NA,',
      ),
      'minutes and seconds': CSV.replace('1234.5', '20:34.5'),
      'a repeated header': CSV + CSV.split('\n')[0],
    }),
  )('%s change nothing', async (_, content) => {
    expect(await callsOf(content)).toEqual(await callsOf(CSV));
  });

  test('each bad row is listed with its reason, and the rest are read', async () => {
    const table =
      'file,start_s,end_s,label\na,0.5,0.75,"open\na,x,2\na,3,2\na,1,5,2,5,b\na,"1,234",2000\na,,2\na,4.5,5.5,shut"\nTotal,5,6';
    expect((await parse(table)).annotations.map(({ row }) => row)).toEqual([2, 8]);
    const reasons = [
      /row 3: the start “x”/,
      /row 4: .* before it starts/,
      /row 5: it has 6 cells/,
      /row 6: .* could be 1.234 or 1234/,
      /row 7: it has no start/,
      /row 9: it sums up/,
    ];
    expect(await messagesOf(table)).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
  });

  test('a note may span lines, and ditto marks do not', async () => {
    const labelsOf = async (table) => (await callsOf(table)).map(({ label }) => label);
    expect(await labelsOf('start,end,label\n1,2,"wind,\nrain"\n3,4,x')).toEqual(['wind,\nrain', 'x']);
    expect(await labelsOf('1\t2\t"\n3\t4\t"\n')).toEqual(['"', '"']);
  });

  test('a covariate may have any name', async () => {
    const [{ covariates, startSeconds }] = await callsOf(
      'start,end,__proto__,site,Site,start,id\n1,2,x,y,z,9,B1\n3,4,x,y,z,9,B1',
    );
    expect(startSeconds).toBe(1);
    expect(Object.entries(covariates).join(' ')).toBe('__proto__,x site,y Site_2,z start_2,9 id,B1');
  });

  test('a doubtful encoding or value is named', async () => {
    const cyrillic = Buffer.from('start,end,label\n1,2,\xe7\xff\xe1\xeb\xe8\xea', 'latin1');
    await expect(parse(cyrillic)).rejects.toThrow(/row 2: .*--encoding/);
    expect((await callsOf(cyrillic, { encoding: 'windows-1251' }))[0].label).toBe('зяблик');
    expect(await messagesOf(Buffer.from(CSV, 'latin1'))).toEqual([
      expect.stringContaining('windows-1252, which gives “Müller.wav”'),
    ]);
    expect(await messagesOf('start,end,bird\n1,2,Blue\n3,4,blue')).toEqual([
      expect.stringContaining('“blue” and “Blue”'),
    ]);
  });

  test('what is not a table of calls, or is too large, is refused', async () => {
    await expect(parse('a.wav,1,2\nb.wav,3,4')).rejects.toThrow('no header with start and end times');
    await expect(parse(`start,end${',x'.repeat(3000)}`)).rejects.toThrow('more than 2,000 columns');
    await expect(parse(workbook('<row><c r="ZZZZZZ1"><v>1</v></c></row>'))).rejects.toThrow('more than 2,000 columns');
    await expect(parse(TEXTGRID.replace('intervals: size = 2', 'intervals: size = 9e12'))).rejects.toThrow(
      '1,000,000 intervals',
    );
  });
});

describe("other tools' tables", () => {
  test('Raven: one row for each selection, timed within its own file', async () => {
    expect(await callsOf(RAVEN)).toMatchObject([
      {
        file: 'a.wav',
        startSeconds: 0.51234,
        endSeconds: 0.75,
        label: 'chip',
        covariates: { 'Peak Freq (Hz)': '4000' },
      },
      { file: 'b.wav', startSeconds: 1.5, endSeconds: 2, channel: 1, label: '"odd' },
    ]);
    await expect(parse(RAVEN.replace('File Offset', 'Other'))).rejects.toThrow('no “File Offset (s)” column');
  });

  test('Audacity: decimal commas, bands, empty labels and points', async () => {
    expect(await callsOf(AUDACITY)).toEqual([
      { startSeconds: 0.5, endSeconds: 1.25, lowHz: 2000.5, label: 'chip, loud', covariates: {} },
      { startSeconds: 2, endSeconds: 3, label: '', covariates: {} },
      { startSeconds: 4, endSeconds: 4, label: 'point', covariates: {} },
    ]);
  });

  test('Praat: intervals with text, of one tier if asked', async () => {
    expect((await callsOf(TEXTGRID)).map(({ label }) => label)).toEqual(['a "big" one', 'peak']);
    expect(await callsOf(TEXTGRID, { labelColumn: 'song' })).toMatchObject([{ startSeconds: 1.5, endSeconds: 3 }]);
  });

  test('warbleR: kilohertz', async () => {
    const [call] = await callsOf(
      '"","sound.files","selec","start","end","bottom.freq","top.freq"\n"1","a.wav",1,0.5,1,2.0962,7',
    );
    expect(call).toMatchObject({ file: 'a.wav', lowHz: 2096.2, highHz: 7000 });
    expect(call.covariates).toEqual({ selec: '1' });
  });

  test('BirdNET: the common name is the label, and “nocall” is no call', async () => {
    const header = 'Start (s),End (s),Scientific name,Common name,Confidence,File';
    const table = await parse(`${header}\n0,3,nocall,nocall,1,a.wav\n3,6,Anthus trivialis,Tree Pipit,0.9,a.wav`);
    expect(table).toMatchObject({ format: 'birdnet', annotations: [{ label: 'Tree Pipit' }], problems: [{ row: 2 }] });
  });

  test('xlsx: the sheet with the calls, with its dates and times', async () => {
    expect((await parse(workbook())).annotations).toEqual([
      { row: 4, file: 'R&B.wav', startSeconds: 0.1, endSeconds: 61.5, label: '', covariates: { date: '2021-03-02' } },
    ]);
  });

  test.skipIf(lacks('formats')).each([
    ['raven/LBH multiple selection table warbleR.txt', 'raven', 11],
    ['raven/EmptyExample.Table.1.selections.txt', 'raven', 0],
    ['audacity/spinetail.txt', 'audacity', 18],
    ['warbler/annotations_p_guy.csv', 'csv', 25],
    ['birdnet/soundscape.BirdNET.results.txt', 'birdnet', 33],
    ['birdnet/soundscape.BirdNET.results.csv', 'birdnet', 33],
    ['birdnet/soundscape.BirdNET.selection.table.txt', 'birdnet', 33],
    ['praat/the_north_wind_and_the_sun.short.utf16.TextGrid', 'praat', 21],
  ])('the real file %s is %s, with %i calls', async (name, format, count) => {
    const table = await readTable(shared('formats', name));
    expect([table.format, table.annotations.length]).toEqual([format, count]);
  });
});

test.each([
  ...Object.entries({ CSV, RAVEN, AUDACITY, TEXTGRID, zip: workbook() }).map(([name, sample]) => [
    name,
    mutations(Buffer.from(sample)),
  ]),
  ['worksheet', mutations(Buffer.from(WORKSHEET)).map((xml) => workbook(String(xml)))],
])('a mutated %s table is read soundly, or refused clearly', async (_, tables) => {
  const property = fc.asyncProperty(tables, async (bytes) => {
    const table = await parse(bytes).catch((error) =>
      error instanceof InputError ? { annotations: [] } : Promise.reject(error),
    );
    for (const { startSeconds, endSeconds, lowHz = 0, highHz = 0 } of table.annotations)
      expect([startSeconds, endSeconds, lowHz, highHz].every(Number.isFinite) && startSeconds <= endSeconds).toBe(true);
  });
  await fc.assert(property, { numRuns: 300 });
});
