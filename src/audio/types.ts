/** Mono sound, with full scale at ±1. */
export interface Sound {
  readonly sampleRate: number;
  readonly samples: Float32Array;
}

export interface AudioInfo {
  readonly format: string;
  /** The true rate: that of the file, times its time expansion. */
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  /** What the recorder noted (time, place, device, temperature), under the names that the covariates take. */
  readonly metadata: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

/** From one sample up to, but not including, another. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An open recording. It reads by range and never holds the whole file. */
export interface AudioReader {
  readonly info: AudioInfo;
  readonly isLossy: boolean;
  /** Exactly `frameCount` samples of one channel (0 is the first), with zeros outside the recording. They go in `room`, if given. */
  read(startFrame: number, frameCount: number, channel: number, room?: Float32Array): Promise<Float32Array>;
  /** Whether any of a span's sound was lost to damage, or to the file being cut off. */
  isDamaged(span: Span): Promise<boolean>;
  /** The damage in as much of the file as can be checked quickly. */
  surveyDamage(): Promise<Span[]>;
  close(): Promise<void>;
}
