// A long stretch of a recording is played in parts, which follow one another without a seam.
import { resample } from '../../audio/resample.js';
import type { AudioReader, Sound } from '../../audio/types.js';
import type { SoundDetails } from '../views.js';
import { bandPass, type HeardBand } from './band-pass.js';
import { audibleSlowdown, OUTPUT_RATE, safeGain } from './playback.js';
import { withReader, type Span } from './readers.js';

/** The loudness and the speed are set from this many short probes, so that they are the same in every part. */
const PROBES = { count: 16, samples: 2 ** 14 };
/** What is read beyond each end, and dropped after filtering. It outlasts the band's window and the resampler's kernel. */
const MARGIN_SECONDS = 0.1;

let probed: { readonly reader: AudioReader; readonly key: string; sound: Sound; slowdown: number } | undefined;

async function probe(reader: AudioReader, channel: number, band: HeardBand): Promise<NonNullable<typeof probed>> {
  const key = JSON.stringify([channel, band.lowHz, band.highHz]);
  if (probed?.reader === reader && probed.key === key) return probed;
  const { frames, sampleRate } = reader.info;
  const samples = new Float32Array(PROBES.count * PROBES.samples);
  const step = Math.max(PROBES.samples, Math.floor(frames / PROBES.count));
  for (let index = 0; index < PROBES.count && index * step < frames; index++)
    samples.set(await reader.read(index * step, PROBES.samples, channel), index * PROBES.samples);
  const sound = bandPass({ sampleRate, samples }, band);
  return (probed = { reader, key, sound, slowdown: audibleSlowdown(sound) });
}

export function preparePart(
  request: Span & HeardBand & { readonly slowdown: number },
): Promise<{ values: Float32Array; details: SoundDetails }> {
  const { recording, startSeconds, endSeconds } = request;
  const { sampleRate } = recording.info;
  return withReader(recording, async (reader) => {
    const whole = await probe(reader, recording.channel, request);
    const slowdown = Math.max(request.slowdown, whole.slowdown);
    const [start, end, margin] = [startSeconds, endSeconds, MARGIN_SECONDS].map((time) =>
      Math.round(time * sampleRate),
    );
    const samples = await reader.read(start - margin, end - start + 2 * margin, recording.channel);
    const all = resample(bandPass({ sampleRate, samples }, request).samples, sampleRate, OUTPUT_RATE * slowdown);
    const place = (sample: number): number => Math.round((sample * OUTPUT_RATE * slowdown) / sampleRate);
    const values = all.slice(place(margin), place(margin + end - start));
    return { values, details: { sampleRate: OUTPUT_RATE, slowdown, gain: safeGain(whole.sound, values) } };
  });
}
