// Paths as tables write them, on any system.
import { isAudioName } from '../annotations/columns.js';

export const fold = (text: string): string => text.normalize('NFKC').toLowerCase();

/** Only an ending of sound is dropped, since `bird.b2` may be all of a recording's name. */
export const stemOf = (name: string): string =>
  isAudioName(name) || /\.(zc|cbin|snd|raw)$/.test(name) ? name.replace(/\.\w+$/, '') : name;

/** From the file's name up to the top folder. */
export const stepsOf = (path: string): string[] =>
  fold(path)
    .split(/[\\/]+/)
    .filter((step) => !/^\.{0,2}$/.test(step))
    .reverse();

/** How many folders agree, counting up from the file. */
export function sharedFolders(written: string, path: string): number {
  const [ours, theirs] = [stepsOf(written), stepsOf(path)];
  let count = 0;
  while (count + 1 < ours.length && ours[count + 1] === theirs[count + 1]) count++;
  return count;
}

/** Such as `site1` and `site12`: two of a series, so not two names for one thing. */
export function differInNumber(a: string, b: string): boolean {
  return a !== b && /\d/.test(a) && a.replace(/\d+/g, '0') === b.replace(/\d+/g, '0');
}

const TABLE_WORD =
  /^(tables?|sel|selections?|labels?|annotations?|birdnet|results?|outputs?|out|calls?|songs?|notes?|syllables?|tracks?|markers?|marks|raven|audacity|audition|praat|detections?|detected|found|edited|checked|corrected|fixed|final|copy|new|old|manual|auto|my|all|v|txt|csv|tsv|xlsx|textgrid|wav|flac|mp3)$/;

/** Whether a folded name says only what sort of file or folder this is, as `label track 2` does. */
export function isGeneric(name: string): boolean {
  return (name.match(/\p{L}+/gu) ?? []).every((word) => TABLE_WORD.test(word)) && /^[^\p{N}]*(\p{L}|$)/u.test(name);
}
