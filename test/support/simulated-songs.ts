import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { createRandom } from '../../src/numerics/random.js';
import { addSweep, noise } from './recordings.js';

const RATE = 24_000;

/** Each kind repeats its own two sweeps, at its own pace. */
function phraseOf(kind) {
  const random = createRandom(kind, 7);
  const sweep = () => ({
    seconds: 0.04 + 0.04 * random.uniform(),
    from: 2500 + 5000 * random.uniform(),
    to: 2500 + 5000 * random.uniform(),
  });
  return { sweeps: [sweep(), sweep()], period: 0.2 + 0.06 * random.uniform() };
}

/** A recording for each song, at its own place in a loose box, with its own repeats, loudness, echo and colour. */
export function writeSongs(kinds, folder, seed = 0) {
  const random = createRandom(seed);
  const rows = kinds.map((kind, index) => {
    const { sweeps, period } = phraseOf(kind);
    const [away, start, repeats] = [random.uniform(), 0.6 + 0.4 * random.uniform(), 4 + random.below(4)];
    const dry = new Float32Array(3.6 * RATE);
    for (let i = 0; i < repeats; i++)
      sweeps.forEach((sweep, which) =>
        addSweep(dry, RATE, start + i * period + 0.1 * which, { ...sweep, amplitude: 0.2 * 0.1 ** away }),
      );
    const wet = dry.slice();
    for (let echo = 0; echo < 20; echo++) {
      const [delay, gain] = [1 + random.below(0.1 * RATE), 0.15 * away * random.normal()];
      for (let at = delay; at < wet.length; at++) wet[at] += gain * dry[at - delay];
    }
    const samples = noise(wet.length, 0.004, seed + index).map(
      (value, at) => value + wet[at] + away * (wet[at - 1] ?? 0),
    );
    const file = `${String(index).padStart(4, '0')}.wav`;
    writeFileSync(join(folder, file), encodeWav({ sampleRate: RATE, samples }));
    return `${file},0.5,3,kind ${kind}`;
  });
  writeFileSync(join(folder, 'calls.csv'), ['file,start_s,end_s,label', ...rows].join('\n'));
  return folder;
}
