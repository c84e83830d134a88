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
