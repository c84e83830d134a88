// Finds the recording that a table means, though the table was made on another computer.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Fault, quoted } from '../../annotations/problems.js';
import { isInside } from './find-files.js';

const fold = (text: string): string => text.normalize('NFKC').toLowerCase();
const stemOf = (name: string): string => name.replace(/\.(?=\d*[a-z])[a-z\d]{2,4}$/, '');
/** From the file's name up to the top folder. */
const stepsOf = (path: string): string[] =>
  fold(path)
    .split(/[\\/]+/)
    .filter((step) => !/^\.{0,2}$/.test(step))
    .reverse();

function sharedFolders(written: string, path: string): number {
  const [ours, theirs] = [stepsOf(written), stepsOf(path)];
  let count = 0;
  while (count + 1 < ours.length && ours[count + 1] === theirs[count + 1]) count++;
  return count;
}

function keepBest<Item>(items: readonly Item[], score: (item: Item) => number | boolean): Item[] {
  const scores = items.map((item) => Number(score(item)));
  const best = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return items.filter((_, index) => scores[index] === best);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** A folder's path without links, since `..` in a table leads out of the folder it is really in. It need not exist. */
export function realFolder(folder: string): string {
  try {
    return realpathSync(folder);
  } catch {
    return folder === dirname(folder) ? folder : join(realFolder(dirname(folder)), basename(folder));
  }
}

/** The same for every name of one file. Undefined where there is no file. */
export function identityOf(path: string): string | undefined {
  try {
    const status = statSync(path, { bigint: true });
    return status.isFile() ? `${status.dev}:${status.ino}:${status.size}` : undefined;
  } catch {
    return undefined;
  }
}

export class FileMatcher {
  private readonly byStem: Map<string, string[]>;

  /** `paths` are the recordings among the inputs. */
  constructor(private readonly paths: readonly string[]) {
    this.byStem = groupBy(paths, (path) => stemOf(fold(basename(path))));
  }

  /** The recording for each name in the table at `table`: relative to the table, or else by name among the inputs. */
  matchAll(names: Iterable<string>, table: string): Map<string, string | Fault> {
    const folder = dirname(resolve(table));
    const matches = new Map(
      [...new Set(names)].map((name) => [name, this.relativeTo(folder, name) ?? this.byName(name, folder)]),
    );
    // `north/dawn.wav` and `south/dawn.wav` are two recordings, even if only one `dawn.wav` is here.
    for (const [path, rivals] of groupBy(matches.keys(), (name) => matches.get(name))) {
      const placed = rivals.filter((name) => stepsOf(name).length > 1);
      if (typeof path !== 'string' || new Set(placed.map((name) => stepsOf(name)[1])).size < 2) continue;
      for (const name of placed.filter((rival) => sharedFolders(rival, path) === 0 && !this.relativeTo(folder, rival)))
        matches.set(
          name,
          new Fault(
            `${quoted(name)} was not found. There is a ${basename(path)}, but the table gives that name in several folders.`,
          ),
        );
    }
    return matches;
  }

  /** The recording that a table is named after: `dawn.wav` for `dawn.Table.1.selections.txt` or `dawn_labels.txt`. */
  namesake(table: string): string | Fault | undefined {
    const name = fold(basename(table));
    const folder = dirname(resolve(table));
    const stems = [...name.matchAll(/[._ -]/g)].map(({ index }) => name.slice(0, index)).reverse();
    // `dawn_2.txt` belongs to a missing `dawn_2.wav`, not to `dawn.wav`.
    const stem = stems.find(
      (candidate) => this.byStem.has(candidate) && !/^[._ -]+\(?\d/.test(name.slice(candidate.length)),
    );
    if (stem === undefined) return undefined;
    const named = keepBest(this.byStem.get(stem) ?? [], (path) => name.startsWith(fold(basename(path))));
    return this.choose(
      keepBest(named, (path) => dirname(path) === folder),
      resolve(table),
      folder,
      stem,
    );
  }

  get onlyRecording(): string | undefined {
    return this.paths.length === 1 ? this.paths[0] : undefined;
  }

  private relativeTo(folder: string, name: string): string | undefined {
    // Merely looking at a network path would make Windows contact a computer that the table's author chose.
    if (/^[\\/]{2}/.test(name)) return undefined;
    const path = resolve(name.startsWith('..') ? realFolder(folder) : folder, name.replaceAll('\\', '/'));
    const namesakes = this.byStem.get(stemOf(fold(basename(path)))) ?? [];
    if (namesakes.includes(path)) return path;
    const identity = identityOf(path);
    return identity && (namesakes.find((input) => identityOf(input) === identity) ?? path);
  }

  private byName(name: string, folder: string): string | Fault {
    const [file = ''] = stepsOf(name);
    const candidates = this.byStem.get(stemOf(file)) ?? this.byStem.get(file) ?? [];
    if (candidates.length === 0)
      return new Fault(`the recording ${quoted(name)} was not found, beside the table or among the inputs.`);
    return this.choose(candidates, name, folder, name);
  }

  private choose(candidates: readonly string[], written: string, folder: string, shown: string): string | Fault {
    let best = keepBest(candidates, (path) => sharedFolders(written, path));
    best = keepBest(best, (path) => fold(basename(path)) === stepsOf(written)[0]);
    best = keepBest(best, (path) => isInside(folder, path));
    return best.length === 1
      ? best[0]
      : new Fault(
          `${quoted(shown)} could be ${best[0]} or ${best[1]}. Give its folder and extension in a “file” column.`,
        );
  }
}
