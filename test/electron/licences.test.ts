import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkCrates, noticeOf } from '../../scripts/licences.js';
import { scratch } from '../support/files.js';

test('a package that only names its licence stops the build, and so does a crate with no notice', () => {
  const folder = scratch();
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'terse', version: '1.0.0', license: 'MIT' }));
  writeFileSync(join(folder, 'LICENSE'), 'MIT');
  expect(() => noticeOf(folder)).toThrow(/terse is bundled, but its licence has no text/);
  expect(() => checkCrates(readFileSync('licences/resvg-crates.txt', 'utf8').replace('rustybuzz', ''))).toThrow(
    /rustybuzz/,
  );
});

test('the build holds the notices of what is compiled into its packages', () => {
  const text = readFileSync('dist/licences.txt', 'utf8');
  for (const words of [
    'Mozilla Public License Version 2.0',
    'github.com/thx/resvg-js',
    'Xiph.Org',
    'tiny-skia',
    'Mark Adler',
  ])
    expect(text).toContain(words);
});
