// Tables that the app asks about before it imports them.
import { confidencesOf } from '../annotations/formats/birdnet.js';
import { previewTable } from '../annotations/preview.js';
import type { AnnotationTable, TableOptions } from '../annotations/types.js';

export type TableQuestion =
  /** Tables with the same columns, which Pipit could not read or could not match to a recording. */
  | { readonly kind: 'columns'; readonly paths: readonly string[] }
  /** BirdNET's results. `counts[n]` of the detections have a confidence of n% or more. */
  | { readonly kind: 'confidence'; readonly paths: readonly string[]; readonly counts: readonly number[] };

export class Questions {
  private readonly byHeader = new Map<string, string[]>();
  private readonly unmatched: string[] = [];
  private readonly birdnet: string[] = [];
  private readonly percents = new Array<number>(101).fill(0);

  async askColumns(path: string, options: TableOptions): Promise<void> {
    const header = (await previewTable(path, options)).names.join('\t');
    this.byHeader.set(header, [...(this.byHeader.get(header) ?? []), path]);
  }

  askRecording(path: string): void {
    this.unmatched.push(path);
  }

  askConfidence(path: string, { annotations }: AnnotationTable): void {
    for (const confidence of confidencesOf(annotations))
      this.percents[confidence < 1 ? Math.max(0, Math.floor(100 * confidence + 1e-9)) : 100]++;
    this.birdnet.push(path);
  }

  /** Among tables that were merely found in a folder, unfamiliar ones matter only if the others gave nothing. */
  list(withColumns: boolean): TableQuestion[] {
    const counts = this.percents.map((_, least) => this.percents.slice(least).reduce((total, count) => total + count));
    const groups = [...(withColumns ? this.byHeader.values() : []), ...this.unmatched.map((path) => [path])];
    return [
      ...(this.birdnet.length > 0 ? [{ kind: 'confidence', paths: this.birdnet.toSorted(), counts } as const] : []),
      ...groups
        .map((paths) => ({ kind: 'columns', paths: paths.toSorted() }) as const)
        .sort((a, b) => (a.paths[0] < b.paths[0] ? -1 : 1)),
    ];
  }
}
