import { expect, test } from 'vitest';
import { exampleOf, valuesFromNames } from '../../src/collection/name-parts.js';

const named = (names) => names.map((name) => ({ name, path: `/field/2024/${name}` }));
const from = (names, ...values) =>
  valuesFromNames(
    named(names),
    values.flatMap((value, row) => (value ? { recording: names[row], value } : [])),
  );

test.each([
  ['a piece of the name', ['B07_dawn.wav', 'K112_dusk_2.wav'], ['B07', 'K112']],
  ['a piece counted from the end', ['old_wood_B07.wav', 'fen_K1.wav'], ['B07', 'K1']],
  ['a piece with a dash in it', ['a_2024-05-01_x.wav', 'b_2023-11-30_y.wav'], ['2024-05-01', '2023-11-30']],
  ['two pieces', ['nest_12_0530.wav', 'nest_7_0612.wav'], ['nest_12', 'nest_7']],
  ['a number after letters', ['gy6or6.32.wav', 'bl26lb16.4.wav'], ['gy6or6', 'bl26lb16']],
  ['a number after a word, wherever it stands', ['a_bird12_x.wav', 'a_b_bird7_x_y.wav'], ['bird12', 'bird7']],
  ['characters, where nothing parts them', ['NAB0712.wav', 'SXY0903.wav'], ['AB', 'XY']],
  ['a folder', ['north/Åsa/1.wav', 'south/Bo/2.wav'], ['Åsa', 'Bo']],
  ['a folder over files at any depth', ['Ada/1.wav', 'Bo/may/2.wav', '3.wav'], ['Ada', 'Bo', '']],
  ['a folder above the one opened', ['1.wav', 'x.wav'], ['2024', '2024']],
])('one example finds %s', (_, names, values) => expect(from(names, values[0])).toEqual(values));

test('a second example settles which of two places is meant', () => {
  const names = ['1_1.wav', '2_3.wav', '4_5.wav'];
  expect([from(names, '1'), from(names, '1', '3')]).toEqual([
    ['1', '2', '4'],
    ['1', '3', '5'],
  ]);
  expect(() => from(names, '', '2', '5')).toThrow('No one part of the names gives “2” and “5”');
});

test('a value alone is looked for as a whole piece first', () => {
  expect(exampleOf(named(['B12_a.wav', 'B1_b.wav']), 'B1').recording).toBe('B1_b.wav');
  expect(() => exampleOf(named(['a.wav']), 'B1')).toThrow('“B1” is not in the name of any recording');
});
