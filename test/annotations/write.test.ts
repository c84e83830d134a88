import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCsv } from '../../src/annotations/csv-writer.js';
import { parseTable } from '../../src/annotations/read.js';
import { formatTables } from '../../src/annotations/write.js';

const text = fc.string({ unit: fc.constantFrom(...'ab é鳥,;"\'=-@\\#|'), maxLength: 8 }).map((value) => value.trim());
const annotation = fc
  .record({
    file: fc.constantFrom('a.wav', 'north/b é.flac', '=c.wav'),
    start: fc.nat(10_000_000),
    length: fc.integer({ min: 1, max: 50_000 }),
    band: fc.option(fc.record({ lowHz: fc.nat(2000), highHz: fc.integer({ min: 2001, max: 90_000 }) })),
    channel: fc.nat(1),
    label: text,
    site: text,
  })
  .map(({ start, length, band, site, ...rest }) => ({
    ...rest,
    ...band,
    startSeconds: start / 1e4,
    endSeconds: (start + length) / 1e4,
    covariates: { site },
  }));

const KEPT = {
  csv: ['file', 'startSeconds', 'endSeconds', 'lowHz', 'highHz', 'channel', 'label', 'covariates'],
  audacity: ['startSeconds', 'endSeconds', 'lowHz', 'highHz', 'label'],
};

test.each(['csv', 'raven', 'audacity'])('calls survive a round trip through %s', async (format) => {
  const view = (call) => (KEPT[format] ?? KEPT.csv).map((key) => call[key] ?? (key === 'channel' ? 0 : undefined));
  const property = fc.asyncProperty(fc.array(annotation, { minLength: 1, maxLength: 6 }), async (calls) => {
    for (const { file, text: written } of formatTables(calls, format, new Map())) {
      const read = await parseTable(Buffer.from(written), 'table');
      expect(read.format).toBe(format);
      expect(read.annotations.map(view)).toEqual(calls.filter((call) => !file || call.file === file).map(view));
    }
  });
  await fc.assert(property, { numRuns: 300 });
});

test("Raven's times run on through every recording, and its offsets do not", () => {
  const sounds = new Map(['a.wav', 'quiet.wav', 'b.wav'].map((file) => [file, { seconds: 60.5, sampleRate: 48_000 }]));
  const [{ text: written }] = formatTables(
    [{ file: 'b.wav', startSeconds: 2, endSeconds: 3, label: 'x', covariates: {} }],
    'raven',
    sounds,
  );
  const [header, row] = written.split('\n').map((line) => line.split('\t'));
  const cells = ['Begin Time (s)', 'End Time (s)', 'File Offset (s)', 'Begin File', 'High Freq (Hz)'].map(
    (name) => row[header.indexOf(name)],
  );
  expect(cells).toEqual(['123', '124', '2', 'b.wav', '24000']);
});

test('text never becomes a formula, and numbers stay numbers', () => {
  const rows = [['=1+1', '-3.5', -2, NaN, undefined, 'a "b", c', '-']];
  expect(formatCsv(['@x'], rows)).toBe(`\uFEFF'@x\n'=1+1,-3.5,-2,,,"a ""b"", c",-\n`);
});
