import { address, request } from '../state/api.js';
import { importPaths, openPath } from '../state/commands.js';
import { bridge } from '../state/dialogs.svelte.js';

type Dropped = readonly [path: string, file: File];

const isProject = (name: string): boolean => /\.pipit$/i.test(name);

async function* filesIn(entry: FileSystemEntry): AsyncGenerator<Dropped> {
  if (entry.name.startsWith('.')) return;
  if (entry.isFile) {
    yield [
      entry.fullPath.slice(1),
      await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail)),
    ];
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> => new Promise((done, fail) => reader.readEntries(done, fail));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch())
    for (const child of batch) yield* filesIn(child);
}

/** A browser does not say where a dropped file lives, so it is copied to the machine that serves Pipit. */
async function upload(transfer: DataTransfer, onProgress: (done: number, total: number) => void): Promise<string[]> {
  // The items can be read only until the first await.
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const files: Dropped[] = [];
  for (const { entry, file } of items) {
    if (entry) for await (const found of filesIn(entry)) files.push(found);
    else if (file) files.push([file.name, file]);
  }
  // Saving would go to the copy, and the user's own file would silently fall behind.
  if (items.some(({ file }) => isProject(file?.name ?? '')))
    throw new Error('In a browser, open a project with “Open…” rather than by dropping it.');
  const drop = crypto.randomUUID();
  const paths = new Set<string>();
  for (const [index, [path, body]] of files.entries()) {
    onProgress(index, files.length);
    const response = await request(address('dropped', { drop, path }), { method: 'PUT', body });
    paths.add((await response.json()).path);
  }
  return [...paths];
}

export function droppedPaths(
  transfer: DataTransfer,
  onProgress: (done: number, total: number) => void,
): Promise<string[]> {
  return bridge ? bridge.dropped([...transfer.files]) : upload(transfer, onProgress);
}

export async function takeDropped(paths: string[]): Promise<void> {
  const project = paths.find(isProject);
  await (project ? openPath(project) : importPaths(paths));
}
