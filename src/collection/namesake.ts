// The recording of a table that has no column for it, as its own name tells.
import { readdirSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { Fault, quoted } from '../annotations/problems.js';
import { isRecordingName } from './find-files.js';
import type { FileMatcher } from './match-files.js';
import { differInNumber, fold, isGeneric, stemOf } from './path-steps.js';

export interface Namesake {
  readonly path: string;
  /** Whether the table's name could as well be that of a recording which is not here. */
  readonly isDoubtful: boolean;
}

/** What Raven, BirdNET and people put after the whole name of a recording. */
const AFTER_RECORDING = /\.(table\.?\d.*|birdnet\..*|selections|wav|flac|mp3|ogg|aiff?|m4a)$/;

export const REMEDY = 'Name it after its recording (dawn.txt for dawn.wav), add a “file” column, or give --file.';

export const doubtAbout = (path: string): string =>
  `it does not say which recording it is about, and was taken to describe ${basename(path)}. If that is wrong: ${REMEDY}`;

const absent = (subject: string): Fault =>
  new Fault(`it is named after a recording, ${quoted(subject)}, that is not among the inputs. ${REMEDY}`);

function namesOf(table: string): { name: string; subject: string; isStated: boolean } {
  const name = fold(basename(table, extname(table)));
  const cuts = [...name.matchAll(/[._ -]+|$/g)].map(({ index }) => index);
  const stated = AFTER_RECORDING.exec(name)?.index;
  const end = stated ?? cuts.find((cut) => cut > 0 && isGeneric(name.slice(cut)));
  return { name, subject: name.slice(0, end), isStated: stated !== undefined };
}

/** Whether the recording lies beside the table, though it is not an input. */
function liesBeside(table: string, subject: string): boolean {
  try {
    return readdirSync(dirname(resolve(table))).some((name) => isRecordingName(name) && stemOf(fold(name)) === subject);
  } catch {
    return false;
  }
}

/** `dawn.wav` for `dawn.Table.1.selections.txt` or `dawn_labels.txt`. Undefined if its name fits no recording. */
export function findNamesake(table: string, matcher: FileMatcher): Namesake | Fault | undefined {
  const { name, subject, isStated } = namesOf(table);
  const stems = [...name.matchAll(/[._ -]|$/g)].map(({ index }) => name.slice(0, index)).reverse();
  const stem = stems.find((candidate) => matcher.hasStem(candidate));
  if (stem === undefined) return undefined;
  const rest = subject.slice(stem.length);
  // `dawn_2.txt` belongs to a missing `dawn_2.wav`, not to `dawn.wav`. So does `dawn_b.txt`, beside a `dawn_c.wav`.
  if (rest && (isStated || /\d/.test(rest) || matcher.hasStemStarting(stem + rest[0]) || liesBeside(table, subject)))
    return absent(subject);
  const path = matcher.byTableName(table, stem);
  return path instanceof Fault ? path : { path, isDoubtful: rest !== '' };
}

/** A table that the user gave with just one recording is about that one, unless it is named after another. */
export function findSoleRecording(table: string, { onlyRecording: path }: FileMatcher): Namesake | Fault | undefined {
  if (path === undefined) return undefined;
  const { name, subject, isStated } = namesOf(table);
  const isSister = differInNumber(subject, stemOf(fold(basename(path)))) || /\d{6}/.test(subject);
  if (isGeneric(name) && !isSister) return { path, isDoubtful: false };
  return isStated || isSister || liesBeside(table, subject) ? absent(subject) : { path, isDoubtful: true };
}
