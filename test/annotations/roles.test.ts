import { expect, test } from 'vitest';
import { parseTable } from '../../src/annotations/read.js';
import { formatTables } from '../../src/annotations/write.js';

const parse = (text, options?) => parseTable(Buffer.from(text.replaceAll('|', '\t')), 't.csv', options);
const brief = ({ annotations }) =>
  annotations.map(({ file, startSeconds, endSeconds, label }) => [file, startSeconds, endSeconds, label].join());
const said = ({ problems }) => problems.map(({ severity, message }) => `${severity}: ${message}`).join('\n');
const RAVEN = 'Selection|View|Channel|Begin Time (s)|End Time (s)|Low Freq (Hz)|High Freq (Hz)';

test.each([
  ['an empty label', 'file,start,end,label,species\na.wav,1,2,,wren', 'a.wav,1,2,wren', /labels .* “species”/],
  ['an empty file', 'file,start,end,filename\n,1,2,a.wav', 'a.wav,1,2,', /recordings .* “filename”/],
  ["a recording's number", 'recording,start,end,clip\n3,1,2,a.wav', 'a.wav,1,2,', /recordings .* “clip”/],
  ['a folder', 'path,start,end,wav\nD:\\x,1,2,a.wav', 'a.wav,1,2,', /recordings .* “wav”/],
  ['a kind of mark', 'start,end,type,tag\n1,2,Region,wren', ',1,2,wren', /labels .* “tag”/],
  ["Raven's empty annotation", `${RAVEN}|Annotation|Art\n1|Spectrogram 1|1|1|2|0|9||wren`, ',1,2,wren', /“Art”/],
  [
    "Raven's notes on who and when",
    `${RAVEN}|Annotator|Day|Art\n1|Spectrogram 1|1|1|2|10|900|JS|3 May 2024|wren`,
    ',1,2,wren',
    /“Art”/,
  ],
])('%s is passed over, and the column taken is named', async (_, text, call, note) => {
  const table = await parse(text);
  expect(brief(table)).toEqual([call]);
  expect(said(table)).toMatch(note);
});

test('the user can name every column, even of a table with no header', async () => {
  const text = 'Aufnahme;von (ms);Dauer;unten [kHz];Art\na;1500;0,25;2,5;Amsel';
  await expect(parse(text)).rejects.toThrow('--start-column');
  const columns = {
    fileColumn: 'Aufnahme',
    startColumn: 'von (ms)',
    durationColumn: 'Dauer',
    lowColumn: 'unten [kHz]',
    labelColumn: 'art',
  };
  expect(await parse(text, columns)).toMatchObject({
    annotations: [{ file: 'a', startSeconds: 1.5, endSeconds: 1.75, lowHz: 2500, label: 'Amsel' }],
    problems: [],
  });
  expect(brief(await parse('a.wav,1,2\nb.wav,3,4', { startColumn: 'column_2', endColumn: 'column_3' }))).toEqual([
    'a.wav,1,2,',
    'b.wav,3,4,',
  ]);
  await expect(parse(text, { ...columns, highColumn: 'oben' })).rejects.toThrow(/no column “oben”.* It has “Aufnahme”/);
});

test("Kaleidoscope: the folder joins the name, a person's label wins, and channels count from 0", async () => {
  const table = await parse(
    'INDIR,FOLDER,IN FILE,CHANNEL,OFFSET,DURATION,Fmin,Fmax,TOP1MATCH*,TOP1DIST,MANUAL ID\n' +
      'D:\\f,s1\\Data,a.wav,1,2.5,1.25,3000,4000,cluster01,0.4,Wren\nD:\\f,,b.wav,0,7,1,3000,4000,cluster02,0.9,',
  );
  expect([table.format, ...brief(table)]).toEqual([
    'kaleidoscope',
    's1\\Data/a.wav,2.5,3.75,Wren',
    'b.wav,7,8,cluster02',
  ]);
  expect(table.annotations.map(({ channel, lowHz }) => [channel, lowHz])).toEqual([
    [1, undefined],
    [0, undefined],
  ]);
});

test('Audition: times as decimals, samples or frames, and names that someone gave', async () => {
  const table = await parse(
    'Name|Start|Duration|Time Format|Type|Description\ntrill|1:02.500|0:00.250|decimal|Cue|\n' +
      'chip|96000|12000|48000 Hz|Cue|\nseep|00:00:04:05|00:00:00:10|25 fps|Cue|\nx|1:1.00|0:1.00|Bars and Beats|Cue|',
  );
  expect(brief(table)).toEqual([',62.5,62.75,trill', ',2,2.25,chip', ',4.2,4.6,seep']);
  expect(said(table)).toMatch(/skipped: t.csv, row 5: its times are in “Bars and Beats”/);
  const unnamed = 'Name|Start|Duration|Time Format|Type|Description\nMarker 01|0:01.000|0:01.000|decimal|Cue|wren';
  expect(brief(await parse(unnamed))).toEqual([',1,2,wren']);
});

test.each([
  'input,start_time,end_time,species_name,confidence\na.wav,00:00:00.00,00:00:03.00,Parus major_Great Tit,0.5\na.wav,3,6,Pica pica_Magpie,0.49',
  'file,common_name,scientific_name,start_time,end_time,confidence,label\na.wav,Great Tit,Parus major,0,3,0.5,Parus major_Great Tit\na.wav,Magpie,Pica pica,3,6,0.2,Pica pica_Magpie',
  'INDIR,FOLDER,IN FILE,OFFSET,DURATION,TOP1MATCH,TOP1DIST\nD:,,a.wav,0,3.0,Great Tit,0.5\nD:,,a.wav,3,3.0,Magpie,0.1',
  'INDIR,FOLDER,IN FILE,OFFSET,DURATION,scientific_name,common_name,confidence\nD:,,a.wav,0,3,Parus major,Great Tit,0.9\nD:,,a.wav,3,3,Pica pica,Magpie,0.1',
])("BirdNET's layout %# gives windows under common names, down to a confidence", async (text) => {
  expect((await parse(text)).annotations).toHaveLength(2);
  const table = await parse(text, { minConfidence: 0.5 });
  expect([table.format, ...brief(table)]).toEqual(['birdnet', 'a.wav,0,3,Great Tit']);
});

test("BirdNET's calls, once tightened and saved, are not taken for windows again", async () => {
  const text = 'file,start_s,end_s,label,id,common_name,confidence\na.wav,0.198,0.35,Wren,a_0ms,Wren,0.9';
  expect((await parse(text)).format).toBe('csv');
});

test.each([
  ['sound.files,start,end,bottom.freq,top.freq\na,1,2,2000,5000\na,3,4,2,5', /row 2: .* read as Hz/],
  ['start,end,low_khz,high_khz\n1,2,2000,5000', /read as Hz/],
  ['start,end,low_hz,high_hz\n1,2,2,5', /read as kHz/],
])('frequencies in the wrong unit are put right, with a warning: %#', async (text, warning) => {
  const table = await parse(text);
  for (const call of table.annotations) expect(call).toMatchObject({ lowHz: 2000, highHz: 5000 });
  expect(said(table)).toMatch(warning);
});

test('a low edge under 250 Hz is not taken for kilohertz beside a high one in hertz', async () => {
  expect(await parse('start,end,low,high\n1,2,200,900')).toMatchObject({
    annotations: [{ lowHz: 200, highHz: 900 }],
    problems: [],
  });
});

test('selection numbers survive Raven to CSV to Raven, and repeated ones are kept beside new ones', async () => {
  const rewrite = async (text, format) => formatTables((await parse(text)).annotations, format, new Map())[0].text;
  const columnsOf = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split('\t'));
  const raven = `${RAVEN}|Annotation\n7|Spectrogram 1|1|1|2|100|900|x\n12|Spectrogram 1|1|3|4|100|900|y\n`;
  expect(await rewrite(await rewrite(raven, 'csv'), 'raven')).toBe(raven.replaceAll('|', '\t'));
  const repeated = columnsOf(await rewrite('file,start,end,selection\na,1,2,5\nb,1,2,5', 'raven'));
  expect(repeated.map((cells) => `${cells[0]} ${cells.at(-1)}`)).toEqual(['Selection selection_2', '1 5', '2 5']);
});
