/** Each measurement's column, and its name in a figure. docs/statistics.md defines them. */
export const MEASUREMENT_TITLES = {
  duration_s: 'Duration (s)',
  duration_90_s: '90% duration (s)',
  peak_freq_hz: 'Peak frequency (Hz)',
  freq_5_hz: '5% frequency (Hz)',
  freq_95_hz: '95% frequency (Hz)',
  bandwidth_hz: 'Bandwidth (Hz)',
  centroid_hz: 'Centroid (Hz)',
  entropy_bits: 'Entropy (bits)',
  slope_hz_per_s: 'Frequency slope (Hz/s)',
} as const;

export type MeasurementName = keyof typeof MEASUREMENT_TITLES;
export type Measurements = Readonly<Record<MeasurementName, number>>;

export const MEASUREMENT_NAMES = Object.keys(MEASUREMENT_TITLES) as readonly MeasurementName[];

/** Those of a call's pitch contour. A call with no contour has none. docs/contours.md defines them. */
export const CONTOUR_TITLES = {
  contour_start_hz: 'Start pitch (Hz)',
  contour_end_hz: 'End pitch (Hz)',
  contour_min_hz: 'Lowest pitch (Hz)',
  contour_max_hz: 'Highest pitch (Hz)',
  contour_mean_hz: 'Mean pitch (Hz)',
  inflections: 'Inflections',
  modulation_rate_hz: 'Modulation rate (Hz)',
} as const;

export type ContourMeasurements = Readonly<Record<keyof typeof CONTOUR_TITLES, number>>;

/** Those of a song of notes. A song of one note has no rate or gaps. docs/songs.md defines them. */
export const SONG_TITLES = {
  song_length_s: 'Song length (s)',
  song_notes: 'Notes in the song',
  song_note_rate_hz: 'Note rate (Hz)',
  song_mean_gap_s: 'Mean gap (s)',
  song_longest_gap_s: 'Longest gap (s)',
  song_types: 'Types in the song',
  song_switch_share: 'Share of type switches',
} as const;

export type SongMeasurements = Readonly<Partial<Record<keyof typeof SONG_TITLES, number>>>;
