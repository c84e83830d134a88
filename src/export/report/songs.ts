// Contours, distances and songs in the report: its section on songs, and the words for its methods.
import type { Overview } from '../../analysis/analysis.js';
import { defineTask, type Context } from '../../core/tasks.js';
import { plural } from '../../core/words.js';
import { sungIn, type Sung } from '../../statistics/pitch-and-songs.js';
import type { Markup } from '../figures/markup.js';
import { groupingColumns } from '../song-tables.js';
import type { Subject } from './types.js';

export const WARPING_REFERENCE =
  'Sakoe, H. and Chiba, S. (1978). Dynamic programming algorithm optimization for spoken word recognition. IEEE Transactions on Acoustics, Speech, and Signal Processing 26, 43–49.';

export const songsTask = defineTask(
  'export/songs',
  async ({ sung, columns, folder }: { sung: Sung; columns: readonly string[]; folder: string }) =>
    (await import('./songs-page.js')).songsSection(sung, columns, folder),
);

/** The section, with its figures saved in `folder`. */
export async function writeSongs(subject: Subject, folder: string, { runner }: Context): Promise<Markup | undefined> {
  const sung = sungIn(subject.analysis, subject.indices, subject.study.bird);
  const columns = groupingColumns(sung, subject);
  return sung.songs.length + columns.length > 0 ? runner.run(songsTask, { sung, columns, folder }) : undefined;
}

/** Empty under the usual distance. */
export function distanceText({ similarity }: Overview): string[] {
  if (!similarity) return [];
  const { distance, points, fidelity, unpitched } = similarity;
  const how =
    distance === 'contour'
      ? 'dynamic time warping of their pitch contours (Sakoe and Chiba, 1978; 100 points in semitones, symmetric steps, a band of 10 points). ' +
        `The loudest frequency stood in for long gaps${unpitched > 0 ? `, and for the whole of ${plural(unpitched, 'call')} with no contour` : ''}. The square roots of these distances`
      : 'spectrogram cross-correlation, after filtering out their steady background. The distances √(2 − 2r), for the peak correlation r,';
  return [
    `Calls were compared by ${how} were turned into ${points.columns} principal coordinates, which reproduce them with a correlation of ${fidelity.toFixed(3)}.`,
  ];
}

export function pitchAndSongsText({ analysis, indices, sample }: Subject): string[] {
  const corrected = indices.filter((index) => analysis.calls[index].call.contour).length;
  return [
    'The fundamental frequency was traced in each original call, from the harmonic spacing of its spectral peaks, and left out where it was doubtful.',
    ...(corrected > 0 ? [`The contours of ${plural(corrected, 'call')} were corrected in Pipit.`] : []),
    ...(sample.songs?.length
      ? ['Songs were measured from the marks of their notes, and each counted once in a test.']
      : []),
  ];
}
