/** What Ogg needs of a codec. Positions are counted as its granules are. */
export interface OggCodec {
  readonly format: string;
  readonly sampleRate: number;
  readonly channels: number;
  /** Samples at the start that are not part of the recording. */
  readonly skippedSamples: number;
  /** How much must be decoded before a sample for it to be right. */
  readonly settlingSamples: number;
  /** How many samples each packet adds. */
  durations(packets: readonly Buffer[]): number[];
  /** `lead` is how many of the samples that the durations count are missing from the front. */
  decode(packets: readonly Buffer[], channel: number): Promise<{ samples: Float32Array; lead: number }>;
}

/** Vorbis and Opus put the centre channel second. This gives the place of each channel in WAV's order. */
export function surroundOrder(channels: number): readonly number[] | undefined {
  const orders = [
    [0, 2, 1],
    [0, 1, 2, 3],
    [0, 2, 1, 3, 4],
    [0, 2, 1, 5, 3, 4],
    [0, 2, 1, 6, 5, 3, 4],
    [0, 2, 1, 7, 5, 6, 3, 4],
  ];
  return orders[channels - 3];
}
