import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isAudioName } from '../annotations/columns.js';
import { problem } from '../annotations/problems.js';
import { someQuoted } from '../annotations/values/remark.js';
import { beginsAsRecording } from '../audio/decode/signature.js';
import { explainFileError, InputError, messageOf, type Problem } from '../core/errors.js';
import { realPath } from '../core/files.js';
import { EXPORT_MANIFEST } from '../core/hash.js';
import { IMPORT_LIMITS } from './limits.js';

const TABLE_EXTENSIONS = /^\.(txt|csv|tsv|tab|xlsx?|textgrid)$/i;
/** Hidden files, the `._` twins that macOS leaves on memory cards, Excel's lock files and system folders. */
const CLUTTER = /^(\.|~\$|__MACOSX$|\$RECYCLE\.BIN$|System Volume Information$)/i;

/** The copies that `saveTables` leaves beside a table. Read with it, they would double its calls. */
const SPARE_TABLE = /\.pipit-(old|new)-\d+\.\w+$/;

/** A backup or an unfinished download begins as a recording does, and would double one. */
const COPY = /(\.(bak|old|orig|tmp|temp|part|partial|crdownload|download)|~)$/i;
/** Nobody takes these for recordings or tables of calls. */
const UNREMARKABLE = /\.(pipit|jpe?g|png|heic|svg|pdf|docx?|md|html|r|rmd|rproj|py|ini|db)$/i;

/** All paths are absolute. */
export interface FoundFiles {
  /** The folder that holds every input. Recordings are named from here. */
  readonly root: string;
  readonly recordings: string[];
  /** Recordings that were named as inputs, but are not there. A table may still be about one. */
  readonly absent: string[];
  /** Tables that were among the inputs themselves. */
  readonly givenTables: string[];
  /** Files in the folders that may be tables. */
  readonly nearbyTables: string[];
  readonly problems: Problem[];
}

export function isRecordingName(name: string): boolean {
  return isAudioName(name) && !CLUTTER.test(name);
}

export function skippedFile(file: string, error: unknown): Problem {
  const message = messageOf(explainFileError(file, error));
  return { file, severity: 'skipped', message: message.includes(file) ? message : `${file}: ${message}` };
}

export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).split(sep).join('/');
}

export function isInside(folder: string, path: string): boolean {
  return !/^\.\.(\/|$)/.test(pathFrom(folder, path)) && !isAbsolute(relative(folder, path));
}

function commonFolder(folders: readonly string[]): string {
  let root = folders[0] ?? resolve();
  for (const folder of folders) while (!isInside(root, folder) && root !== dirname(root)) root = dirname(root);
  return root;
}

/** What Pipit exported into `folder`. Its clips, some of them synthetic, must not come back as recordings. */
async function exportedFiles(folder: string): Promise<string[]> {
  try {
    const { sha256 } = JSON.parse(await readFile(join(folder, EXPORT_MANIFEST), 'utf8')) as { sha256: object };
    return Object.keys(sha256).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

class Search {
  readonly found = {
    recordings: [] as string[],
    absent: [] as string[],
    givenTables: [] as string[],
    nearbyTables: [] as string[],
    problems: [] as Problem[],
  };
  /** Real paths, so that a link neither loops nor brings a file in twice. */
  private readonly seen = new Set<string>();
  private readonly exported = new Set<string>();
  readonly passedOver: string[] = [];

  constructor(private readonly signal?: AbortSignal) {}

  add(list: string[], path: string, real: string): void {
    if (!this.seen.has(real) && !this.exported.has(path)) list.push(path);
    this.seen.add(real);
  }

  async walk(folder: string): Promise<void> {
    const real = realPath(folder);
    if (this.seen.has(real)) return;
    this.seen.add(real);
    const entries = await readdir(folder, { withFileTypes: true });
    if (entries.some(({ name }) => name === EXPORT_MANIFEST)) {
      for (const path of await exportedFiles(folder)) this.exported.add(path);
      this.found.problems.push({
        file: folder,
        severity: 'warning',
        message: `${folder}: the files that Pipit exported here were not imported.`,
      });
    }
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (this.signal?.aborted || this.found.recordings.length > IMPORT_LIMITS.recordings) return;
      if (CLUTTER.test(entry.name) || SPARE_TABLE.test(entry.name)) continue;
      const path = join(folder, entry.name);
      try {
        const linked = entry.isSymbolicLink();
        const target = linked ? realPath(path) : join(real, entry.name);
        const kind = linked ? await stat(path) : entry;
        if (kind.isDirectory()) await this.walk(path);
        else if (isRecordingName(entry.name)) this.add(this.found.recordings, path, target);
        else if (TABLE_EXTENSIONS.test(extname(path))) this.add(this.found.nearbyTables, path, target);
        else if (!kind.isFile() || UNREMARKABLE.test(entry.name)) continue;
        else
          this.add(
            !COPY.test(entry.name) && (await beginsAsRecording(path)) ? this.found.recordings : this.passedOver,
            path,
            target,
          );
      } catch (error) {
        this.found.problems.push(skippedFile(path, error));
      }
    }
  }
}

/** Lists what is in the inputs, in an order that is the same on every system. */
export async function findFiles(inputs: readonly string[], signal?: AbortSignal): Promise<FoundFiles> {
  const search = new Search(signal);
  const { found } = search;
  const folders: string[] = [];
  for (const input of inputs) {
    const path = resolve(input);
    try {
      const isFolder = (await stat(path)).isDirectory();
      const isTable = !isFolder && TABLE_EXTENSIONS.test(extname(path));
      if (isFolder) await search.walk(path);
      else if (isTable) found.givenTables.push(path);
      else search.add(found.recordings, path, realPath(path));
      if (!isTable) folders.push(isFolder ? path : dirname(path));
    } catch (error) {
      if (inputs.length === 1) throw explainFileError(input, error);
      if (isAudioName(path)) found.absent.push(path);
      found.problems.push(skippedFile(input, error));
    }
  }
  signal?.throwIfAborted();
  if (found.recordings.length > IMPORT_LIMITS.recordings)
    throw new InputError(
      `There are more than ${IMPORT_LIMITS.recordings.toLocaleString('en')} recordings, which is the most that Pipit takes at once.`,
    );
  const root = commonFolder(folders.length > 0 ? folders : found.givenTables.map(dirname));
  if (search.passedOver.length > 0) {
    const names = someQuoted(search.passedOver.map((path) => pathFrom(root, path)));
    const cause = `Pipit passed over ${names}, which it did not take for recordings or tables. To try one, add it by name.`;
    found.problems.push(problem('note', root, undefined, cause));
  }
  return { root, ...found };
}
