// Finds the recording that a table means, though the table was made on another computer.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Fault, quoted } from '../annotations/problems.js';
import { groupBy } from '../core/group.js';
import type { Claim } from './claims.js';
import { isInside } from './find-files.js';
import { fold, sharedFolders, stemOf, stepsOf } from './path-steps.js';

function keepBest<Item>(items: readonly Item[], score: (item: Item) => number | boolean): Item[] {
  const scores = items.map((item) => Number(score(item)));
  const best = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return items.filter((_, index) => scores[index] === best);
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
  constructor(readonly paths: readonly string[]) {
    this.byStem = groupBy(paths, (path) => stemOf(fold(basename(path))));
  }

  /** The recording for a name in the table at `table`: relative to the table, or else by name among the inputs. */
  find(written: string, table: string): Claim | Fault {
    const folder = dirname(resolve(table));
    const exact = this.relativeTo(folder, written);
    const path = exact ?? this.byName(written, folder);
    return path instanceof Fault ? path : { table, written, path, isExact: exact !== undefined };
  }

  hasStem(stem: string): boolean {
    return this.byStem.has(stem);
  }

  hasStemStarting(start: string): boolean {
    return [...this.byStem.keys()].some((stem) => stem.startsWith(start));
  }

  /** Of the recordings with a stem, the one for a table that is named after it. */
  byTableName(table: string, stem: string): string | Fault {
    const folder = dirname(resolve(table));
    const named = keepBest(this.byStem.get(stem) ?? [], (path) =>
      fold(basename(table)).startsWith(fold(basename(path))),
    );
    const nearest = keepBest(named, (path) => dirname(path) === folder);
    return this.choose(
      keepBest(nearest, (path) => dirname(path) === dirname(folder)),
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
