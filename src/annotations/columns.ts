// Which column holds what. Names are compared without case, spaces or punctuation, and earlier patterns win.
import type { ColumnChoices, ColumnRole } from './types.js';

/** A column of numbers, and what turns them into seconds or hertz. No scale means that the name gives no unit. */
export interface Measure {
  readonly column: number;
  readonly scale?: number;
}

export function keyOf(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The name for a column of Pipit's among the user's own, which keep theirs: `channel`, or else `pipit_channel`. */
export function nameBeside(name: string, theirs: readonly string[]): string {
  return theirs.some((other) => keyOf(other) === keyOf(name)) ? nameBeside(`pipit_${name}`, theirs) : name;
}

export function findColumn(keys: readonly string[], wanted: readonly string[]): number | undefined {
  return wanted.map((key) => keys.indexOf(key)).find((column) => column >= 0);
}

type Units = readonly (readonly [suffixes: readonly string[], scale: number | undefined])[];

const TIME_UNITS: Units = [
  [['s', 'sec', 'secs', 'seconds'], 1],
  [['ms', 'msec', 'milliseconds'], 0.001],
  [[''], 1],
];
const FREQUENCY_UNITS: Units = [
  [['hz'], 1],
  [['khz'], 1000],
  [[''], undefined],
];

function findMeasure(keys: readonly string[], stems: string, units: Units): Measure | undefined {
  for (const [suffixes, scale] of units) {
    const column = findColumn(
      keys,
      stems.split(' ').flatMap((stem) => suffixes.map((suffix) => stem + suffix)),
    );
    if (column !== undefined) return { column, scale };
  }
  return undefined;
}

/** A column that the user chose, in the unit that its name ends with. */
export function measureNamed(name: string, column: number, role: ColumnRole): Measure {
  const unit = /(?<!\p{L})(\p{L}+)\P{L}*$/u.exec(name)?.[1].toLowerCase() ?? '';
  const units = role === 'low' || role === 'high' ? FREQUENCY_UNITS : TIME_UNITS;
  return { column, scale: (units.find(([suffixes]) => suffixes.includes(unit)) ?? units[units.length - 1])[1] };
}

export function findStart(keys: readonly string[]): Measure | undefined {
  const inKaleidoscope = keys.includes('infile') ? ' offset' : '';
  return findMeasure(
    keys,
    `start begintime starttime begin onset onsettime timestart tstart tmin mint${inKaleidoscope}`,
    TIME_UNITS,
  );
}

export function findEnd(keys: readonly string[]): Measure | undefined {
  const afterOnset = keys.some((key) => key.startsWith('onset')) ? ' offset offsettime' : '';
  return findMeasure(keys, `end endtime stop stoptime timeend tend tmax maxt${afterOnset}`, TIME_UNITS);
}

export const findDuration = (keys: readonly string[]): Measure | undefined =>
  findMeasure(keys, 'duration deltatime dur', TIME_UNITS);

export const findFileOffset = (keys: readonly string[]): Measure | undefined =>
  findMeasure(keys, 'fileoffset', TIME_UNITS);

export function findBandEdge(keys: readonly string[], edge: 'low' | 'high'): Measure | undefined {
  const [side, extreme] = edge === 'low' ? ['bottom', 'min'] : ['top', 'max'];
  const stems = `${edge} ${edge}freq ${edge}frequency ${edge}f freq${edge} ${side}freq f${extreme} ${extreme}f`;
  const found = findMeasure(keys, stems, FREQUENCY_UNITS);
  // warbleR's columns are in kilohertz, and do not say so.
  return found && keys[found.column] === `${side}freq` && keys.includes('soundfiles')
    ? { ...found, scale: 1000 }
    : found;
}

export const FILE_KEYS = [
  ...['file', 'beginpath', 'beginfile', 'soundfiles', 'filepath', 'filename', 'soundfile', 'audiofile', 'audiopath'],
  ...[
    'notatedpath',
    'wavfile',
    'infile',
    'audiofilename',
    'wavfilename',
    'recordingfile',
    'recordingname',
    'path',
    'recording',
    'audio',
    'wav',
  ],
];

const AUDIO_ENDING =
  /\.(wav|wave|bwf|rf64|w64|aiff?|aifc|flac|mp[234]|og[agv]|opus|m4[abrv]|aac|e?ac3|caf|wm[av]|asf|wv|ape|tta|au|amr|web[am]|3g(pp?|2)|mov|qta|avi|mk[av]|m2?ts|mpe?g|dsf|wac|w4v)$/i;

export const isAudioName = (name: string): boolean => AUDIO_ENDING.test(name);

export const LABEL_KEYS = [
  ...['label', 'annotation', 'labels', 'annotations', 'calltype', 'songtype', 'syllable', 'commonname', 'species'],
  ...['speciesname', 'speciescode', 'scientificname', 'class', 'type', 'tag', 'tags'],
];

export function isCallHeader(
  cells: readonly string[],
  { startColumn, endColumn, durationColumn }: ColumnChoices,
): boolean {
  const keys = cells.map(keyOf);
  const has = (chosen: string | undefined, guess: Measure | undefined): boolean =>
    chosen ? keys.includes(keyOf(chosen)) : guess !== undefined;
  return has(startColumn, findStart(keys)) && has(endColumn || durationColumn, findEnd(keys) ?? findDuration(keys));
}
