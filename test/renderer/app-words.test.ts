import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inAppWords } from '../../renderer/state/app-words.js';

test.each([
  [
    'If the bird is on channel 2, choose it with --channel 2, or under File in the app.',
    'If the bird is on channel 2, choose it under File.',
  ],
  [
    'Join the notes into songs: in the Detect panel, or with --split or --join.',
    'Join the notes into songs: in the Detect panel.',
  ],
  ['Split them in Types, or leave --types out.', 'Split them in Types.'],
  ['Choose one with --label-column.', 'Choose one under Add, “Tables, with options”.'],
  ['Compare them in UTC (add :utc to --compare).', 'Compare them in UTC.'],
  ['dawn--b.wav and --c.wav have the label “--x”.', 'dawn--b.wav and --c.wav have the label “--x”.'],
])('%s', (message, shown) => expect(inAppWords(message)).toBe(shown));

test('no message that can reach the app keeps a flag', () => {
  const files = readdirSync('src', { recursive: true }).filter((name) =>
    /^(?!cli|api.hosts|export.report).*\.ts$/.test(name),
  );
  const lines = files.flatMap((name) => readFileSync(`src/${name}`, 'utf8').split('\n'));
  const messages = lines.filter((line) => /['`].* --[a-z]/.test(line) && !/^\s*(\/\/|\/?\*)/.test(line));
  expect(messages.length).toBeGreaterThan(0);
  expect(messages.map(inAppWords).filter((message) => / --[a-z]/.test(message))).toEqual([]);
});
