// Takes a value from each recording's file and folder names, by finding where it stands in a few examples.
import { quoted } from '../annotations/problems.js';
import { InputError } from '../core/errors.js';
import type { Recording } from './collection.js';

type Named = Pick<Recording, 'name' | 'path'>;

export interface NameExample {
  /** A recording's name. */
  readonly recording: string;
  readonly value: string;
}

/** Gives a recording's value, or '' where its name has no such part. */
type Rule = (recording: Named) => string;

/** Ways to cut a name into pieces, the coarsest first. The last counts characters, for names with no separators. */
const PIECES = [/.+/gu, /[^_]+/gu, /[^_\s]+/gu, /[^-_\s]+/gu, /[\p{L}\p{N}]+/gu, /\p{L}+|\p{N}+/gu, /./gu];

/** From the file's name without its ending, up to the top folder. */
const stepsUp = (path: string): string[] =>
  path
    .normalize('NFC')
    .replace(/\.[^./\\]*$/, '')
    .split(/[\\/]/)
    .reverse();

/** `B07` and `Q112` have one shape, and `north` another. */
const shapeOf = (value: string): string => value.replace(/\p{L}+/gu, 'a').replace(/\p{N}+/gu, '9');

/** The rules that take `value` from this text: by counting pieces from either end, or by the words around a number. */
function* rulesWithin(text: string, value: string): Generator<(text: string) => string> {
  for (const pattern of PIECES) {
    const cut = (whole: string): RegExpExecArray[] => [...whole.matchAll(pattern)];
    const pieces = cut(text);
    for (const [first, { index }] of pieces.entries()) {
      const last = pieces.findIndex((piece) => piece.index + piece[0].length === index + value.length);
      if (last < first || !text.startsWith(value, index)) continue;
      const [fromEnd, toEnd] = [first - pieces.length, last - pieces.length];
      for (const [from, to] of [
        [first, last],
        [fromEnd, toEnd],
        [first, toEnd],
      ])
        yield (other) => {
          const own = cut(other);
          const [start, end] = [own.at(from), own.at(to)];
          return start && end ? other.slice(start.index, end.index + end[0].length) : '';
        };
    }
  }
  if (!/\p{N}/u.test(value) || !text.includes(value)) return;
  const word = /^\p{L}/u.test(value) ? '' : (/\p{L}+[-_ ]?$/u.exec(text.slice(0, text.indexOf(value)))?.[0] ?? '');
  const like = new RegExp(
    `(?<=${word})${value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\p{N}+/gu, '\\p{N}+')}`,
    'u',
  );
  yield (other) => like.exec(other)?.[0] ?? '';
}

/** A folder is counted up from the file, or down from the folder that was opened, since files may lie at any depth. */
function* rulesFor(example: Named, value: string): Generator<Rule> {
  const depth = stepsUp(example.name).length;
  for (const [step, text] of stepsUp(example.path).entries())
    for (const rule of rulesWithin(text, value)) {
      const down = ({ name }: Named): string =>
        stepsUp(name)
          .slice(1)
          .at(step - depth) ?? '';
      const up = (recording: Named): string => stepsUp(recording[step < depth ? 'name' : 'path'])[step] ?? '';
      for (const part of step > 0 && step < depth ? [down, up] : [up]) yield (recording) => rule(part(recording));
    }
}

/** Each recording's value, by the simplest rule that fits the examples and gives most values of their shape. */
export function valuesFromNames(recordings: readonly Named[], given: readonly NameExample[]): string[] {
  const examples = given.map(({ recording, value }) => {
    const named = recordings.find(({ name }) => name === recording);
    if (!named) throw new InputError(`${recording} is not one of the recordings.`);
    const example = { named, value: value.trim().normalize('NFC') };
    if (!example.value || rulesFor(named, example.value).next().done)
      throw new InputError(`${quoted(value)} is not in the name of ${recording}, or of a folder above it.`);
    return example;
  });
  const shapes = new Set(examples.map(({ value }) => shapeOf(value)));
  let best: { values: string[]; score: number } | undefined;
  for (const rule of rulesFor(examples[0].named, examples[0].value)) {
    if (!examples.every(({ named, value }) => rule(named) === value)) continue;
    const values = recordings.map(rule);
    const score = values.filter((value) => shapes.has(shapeOf(value))).length + values.filter(Boolean).length;
    if (score > (best?.score ?? 0)) best = { values, score };
  }
  if (best) return best.values;
  throw new InputError(`No one part of the names gives ${examples.map(({ value }) => quoted(value)).join(' and ')}.`);
}

/** The first recording in whose name, or folders, a value stands as whole a piece as it does in any. */
export function exampleOf(recordings: readonly Named[], value: string): NameExample {
  for (const pattern of PIECES) {
    const holds = (text: string): boolean => {
      const pieces = [...text.matchAll(pattern)];
      return pieces.some(
        ({ index }) =>
          text.startsWith(value, index) && pieces.some((end) => end.index + end[0].length === index + value.length),
      );
    };
    const found =
      recordings.find(({ name }) => stepsUp(name).some(holds)) ??
      recordings.find(({ path }) => stepsUp(path).some(holds));
    if (found) return { recording: found.name, value };
  }
  throw new InputError(`${quoted(value)} is not in the name of any recording, or of a folder above one.`);
}
