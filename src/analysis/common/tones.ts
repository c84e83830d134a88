// Takes steady tones, such as a recorder's whine, out of a clip. No filter of cells can: a call that crosses a tone
// shares its cells. But a tone keeps its phase, so it can be fitted and subtracted, and the call is left whole.
import { magnitudes, nextPowerOfTwo, wholePower } from '../../audio/stft.js';
import type { Sound } from '../../audio/types.js';
import { median, quantile } from '../../numerics/summary.js';
import type { Transform } from './clip.js';

/** A tone's bin has this many times the power of those around it. A fainter one cannot outweigh a call. */
const PROMINENCE = 8;
/** Those are the bins within this many of the window's own: a loud tone's skirts cover about half of them. */
const REACH_BINS = 14;
const MOST_TONES = 6;
/** A tone's level and phase are followed over this many windows, in which a call that crosses it averages out. */
const FOLLOW_WINDOWS = 48;
/** By chance, a steady noise's quiet frames (`probability` of them) have this share of its mean power. */
const QUIET = { probability: 0.15, shareOfMean: 0.16 };

export interface Tone {
  /** Where it is loudest, and the bins that it raises above the rest of the background. */
  readonly bin: number;
  readonly first: number;
  readonly end: number;
  readonly floor: number;
}

/** The narrow peaks of a background's spectrum, the loudest first. */
export function tonesIn(noise: Float32Array, { fftSize, windowSamples }: Transform): Tone[] {
  const reach = Math.ceil((REACH_BINS * fftSize) / windowSamples);
  const tones: Tone[] = [];
  for (let bin = 3; bin < noise.length - 2; bin++) {
    if (!(noise[bin] > noise[bin - 1] && noise[bin] >= noise[bin + 1])) continue;
    const sides = [noise.subarray(Math.max(0, bin - reach), bin), noise.subarray(bin + 1, bin + reach + 1)];
    if (sides.some((side) => side.every((power) => PROMINENCE * power > noise[bin]))) continue;
    const floor = Math.max(...sides.map((side) => quantile(side, 0.25)));
    if (noise[bin] < PROMINENCE * floor) continue;
    // A skirt ends where the next tone's begins.
    const isSkirt = (at: number, inner: number): boolean => noise[at] > 2 * floor && noise[at] < 1.5 * noise[inner];
    let [first, end] = [bin, bin + 1];
    while (first > Math.max(0, bin - reach) && isSkirt(first - 1, first)) first--;
    while (end < Math.min(noise.length, bin + reach) && isSkirt(end, end - 1)) end++;
    tones.push({ bin, first, end, floor });
  }
  return tones.sort((a, b) => noise[b.bin] - noise[a.bin]).slice(0, MOST_TONES);
}

/** The two strongest peaks within `withinHz` of `hz`, in radians per sample. The first may be a whistle of the bird's. */
function strongestNear({ samples, sampleRate }: Sound, hz: number, withinHz: number): number[] {
  const fftSize = nextPowerOfTwo(4 * samples.length);
  const [firstBin, lastBin] = [hz - withinHz, hz + withinHz].map((edge) => Math.round((edge * fftSize) / sampleRate));
  const power = wholePower(samples, fftSize, { firstBin, bins: lastBin - firstBin + 1 });
  const peaks = [...power.keys()].filter((bin) => power[bin] > power[bin - 1] && power[bin] >= power[bin + 1]);
  return peaks
    .sort((a, b) => power[b] - power[a])
    .slice(0, 2)
    .map((top) => {
      const [below, at, above] = [top - 1, top, top + 1].map((bin) => Math.log(power[bin]));
      return (2 * Math.PI * (firstBin + top + (below - above) / (2 * (below - 2 * at + above)))) / fftSize;
    });
}

/** A cosine and a sine. Each value is the last one turned by `step`, which is far quicker than working it out. */
function wavesOf(step: number, length: number): Float32Array[] {
  const [cosines, sines] = [new Float32Array(length), new Float32Array(length)];
  const [along, across] = [Math.cos(step), Math.sin(step)];
  for (let i = 0, x = 1, y = 0; i < length; i++) {
    cosines[i] = x;
    sines[i] = y;
    const turned = x * along - y * across;
    y = x * across + y * along;
    x = turned;
  }
  return [cosines, sines];
}

/** Less a sine whose amplitude and phase are the medians of those in the blocks around each moment. */
function withoutSine(samples: Float32Array, step: number, block: number, reach: number): Float32Array {
  const count = Math.floor(samples.length / block) - 1;
  const waves = wavesOf(step, samples.length);
  const taper = new Float32Array(2 * block).map((_, i) => Math.sin((Math.PI * i) / (2 * block)) ** 2);
  const left = samples.slice();
  for (const wave of waves) {
    const amplitudes = new Float32Array(count).map((_, at) => {
      let total = 0;
      for (let i = 0; i < 2 * block; i++) total += taper[i] * wave[at * block + i] * samples[at * block + i];
      return (2 * total) / block;
    });
    const steady = amplitudes.map((_, at) => median(amplitudes.subarray(Math.max(0, at - reach), at + reach + 1)));
    for (let i = 0; i < left.length; i++) {
      const place = Math.min(Math.max(i / block - 1, 0), count - 1);
      const before = Math.floor(place);
      left[i] -= wave[i] * (steady[before] + (place - before) * ((steady[before + 1] ?? 0) - steady[before]));
    }
  }
  return left;
}

/** The power of the quiet frames in one of the transform's bins. */
function quietPower({ samples, sampleRate }: Sound, bin: number, transform: Transform): number {
  const scale = sampleRate / transform.sampleRate;
  const windowSamples = 2 * Math.round((scale * transform.windowSamples) / 2);
  const framing = { windowSamples, fftSize: nextPowerOfTwo(windowSamples), hopSamples: windowSamples / 2 };
  const frames = Math.floor(samples.length / framing.hopSamples) - 1;
  const firstBin = Math.round((bin * framing.fftSize) / (scale * transform.fftSize));
  const cells = magnitudes(samples, framing, { firstCentre: windowSamples / 2, frames, firstBin, bins: 1 });
  return (quantile(cells, QUIET.probability) / scale) ** 2;
}

/**
 * A sound without the tones of its background, and what is left of that background. `noise` has a power for each bin
 * of the transform. A tone that wavers too much to be fitted stays in both, and so does a note of the bird's own.
 */
export function withoutTones<Clip extends Sound>(
  clip: Clip,
  noise: Float32Array,
  transform: Transform,
): { clip: Clip; noise: Float32Array } {
  const binHz = transform.sampleRate / transform.fftSize;
  const block = Math.round((transform.windowSamples * clip.sampleRate) / transform.sampleRate);
  if (clip.samples.length < 4 * block) return { clip, noise };
  for (const tone of tonesIn(noise, transform)) {
    const { bin, first, floor } = tone;
    if ((bin + 2) * binHz > clip.sampleRate / 2) continue;
    const before = quietPower(clip, bin, transform);
    // A tone's quiet frames are as loud as its others. Far more than that is the bird, holding a note on this bin.
    if (Math.abs(Math.log(before / noise[bin])) > Math.log(3)) continue;
    const [best] = strongestNear(clip, bin * binHz, binHz)
      .map((step) => ({ ...clip, samples: withoutSine(clip.samples, step, block, FOLLOW_WINDOWS / 2) }))
      .map((cleaned) => ({ cleaned, after: quietPower(cleaned, bin, transform) }))
      .sort((a, b) => a.after - b.after);
    if (!(best?.after < before / PROMINENCE)) continue;
    const share = best.after / QUIET.shareOfMean / noise[bin];
    clip = best.cleaned;
    noise = noise.map((power, at) =>
      at >= first && at < tone.end ? Math.min(power, Math.max(floor, share * power)) : power,
    );
  }
  return { clip, noise };
}
