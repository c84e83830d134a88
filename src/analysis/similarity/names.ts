/** Each way to measure how unlike two calls are, and what it is called in a sentence. docs/similarity.md compares them. */
export const DISTANCE_TITLES = {
  spectrogram: 'spectrogram distance',
  'cross-correlation': 'spectrogram cross-correlation',
  contour: 'time warping of pitch contours',
} as const;

export type Distance = keyof typeof DISTANCE_TITLES;

/** As choices in the app. */
export const DISTANCE_LABELS: Readonly<Record<Distance, string>> = {
  spectrogram: 'Spectrogram',
  'cross-correlation': 'Cross-correlation',
  contour: 'Pitch contour',
};

export const DISTANCES = Object.keys(DISTANCE_TITLES) as [Distance, ...Distance[]];

/** A matrix of this many calls takes 128 MB of memory, and about as much as a file. */
export const MOST_MATRIX_CALLS = 4000;
