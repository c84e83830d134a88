import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { DEMO_RATE, simulateCall } from '../../src/collection/demo/voice.js';
import { createRandom } from '../../src/numerics/random.js';

const PITCH_HZ = { a: 3000, b: 4500, c: 6500 };

/**
 * A recording of two songs for each of four birds, and their table. In town they sing a b a b with gaps of 40 ms, and
 * in the wood a c c with gaps of 80 ms.
 */
export function writeSongs(folder) {
  const lines = ['file,start_s,end_s,label,individual,site'];
  for (const bird of [0, 1, 2, 3]) {
    const [site, notes, gap] = bird < 2 ? ['town', 'abab', 0.04] : ['wood', 'acc', 0.08];
    const random = createRandom(bird);
    const samples = new Float32Array(3 * DEMO_RATE).map(() => 0.001 * random.normal());
    for (const songStart of [0.4, 1.8])
      [...notes].forEach((label, place) => {
        const start = Math.round(DEMO_RATE * (songStart + place * (0.06 + gap) + 0.002 * random.uniform()));
        const pitchHz = PITCH_HZ[label] * (1 + 0.01 * random.uniform());
        const call = simulateCall({ pitchHz, durationSeconds: 0.06, buzz: 0.02 }, random);
        call.forEach((sample, i) => (samples[start + i] += 0.2 * sample));
        lines.push(
          `${bird}.wav,${start / DEMO_RATE},${(start + call.length) / DEMO_RATE},${label},bird${bird},${site}`,
        );
      });
    writeFileSync(join(folder, `${bird}.wav`), encodeWav({ sampleRate: DEMO_RATE, samples }));
  }
  writeFileSync(join(folder, 'calls.csv'), lines.join('\n'));
  return folder;
}
