// Tilts the spectrum of half the long-billed hermit's songs by 6 dB an octave, and sees which distances notice.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beginAnalysis } from '../../src/analysis/analyse.js';
import { DISTANCES } from '../../src/analysis/similarity/names.js';
import { typeNames } from '../../src/analysis/types/names.js';
import { encodeWav } from '../../src/audio/encode-wav.js';
import { withAudio } from '../../src/audio/open.js';
import { allBins, applyGains } from '../../src/audio/stft.js';
import type { Collection, Recording } from '../../src/collection/collection.js';
import { groupBy } from '../../src/core/group.js';
import type { Context } from '../../src/core/tasks.js';
import type { Matrix } from '../../src/numerics/matrix.js';
import { nearestAmong } from '../../src/numerics/nearest.js';
import { createRandom, permutation } from '../../src/numerics/random.js';
import { mean, sum } from '../../src/numerics/summary.js';
import { loadCorpus } from '../detection/corpus.js';

const FRAMING = { windowSamples: 512, fftSize: 512, hopSamples: 128 };
const [SPLITS, PERMUTATIONS] = [15, 999];

/** The recordings in another folder, through a filter whose gain is frequency to the power of `slope`. */
async function tilted({ recordings }: Collection, slope: number, folder: string): Promise<Recording[]> {
  const copies: Recording[] = [];
  for (const [index, recording] of recordings.entries()) {
    const { sampleRate, frames: length } = recording.info;
    const samples = await withAudio(recording.path, (reader) => reader.read(0, length, 0));
    const [frames, { bins }] = [Math.ceil(length / FRAMING.hopSamples) + 1, allBins(FRAMING)];
    const hzOf = (cell: number): number => Math.max(500, ((cell % bins) * sampleRate) / FRAMING.fftSize);
    const gains = new Float32Array(frames * bins).map((_, cell) => 0.3 * (hzOf(cell) / 5000) ** slope);
    const path = join(folder, `${index}.wav`);
    writeFileSync(
      path,
      encodeWav({ sampleRate, samples: applyGains(samples, gains, FRAMING, { firstCentre: 0, frames }) }),
    );
    copies.push({ ...recording, path });
  }
  return copies;
}

function vMeasure(labels: readonly string[], types: readonly string[]): number {
  const entropy = (names: readonly string[]): number =>
    -sum(
      [...groupBy(names, String).values()].map(
        ({ length }) => (length / names.length) * Math.log(length / names.length),
      ),
    );
  const apart = entropy(labels) + entropy(types);
  return (2 * (apart - entropy(labels.map((label, i) => `${label}\n${types[i]}`)))) / apart;
}

/** The p of a difference between the halves, with the songs shuffled within their song types. */
function halvesP({ data, columns }: Matrix, halves: readonly number[], labels: readonly string[]): number {
  const sets = [...groupBy(labels.keys(), (call) => labels[call]).values()];
  const between = (order: (size: number) => ArrayLike<number>): number => {
    const totals = new Float64Array(columns);
    for (const set of sets) {
      const [shuffled, usual] = [order(set.length), mean(set.map((call) => halves[call]))];
      set.forEach((call, i) => {
        for (let axis = 0; axis < columns; axis++)
          totals[axis] += (halves[set[shuffled[i]]] - usual) * data[call * columns + axis];
      });
    }
    return Math.hypot(...totals);
  };
  const [seen, random] = [between((size) => [...Array(size).keys()]), createRandom(0)];
  const beyond = Array.from({ length: PERMUTATIONS }, () =>
    Number(between((size) => permutation(size, random)) >= seen),
  );
  return (sum(beyond) + 1) / (PERMUTATIONS + 1);
}

/** Each split tilts another random half. */
export async function benchTilt(folder: string, context: Context): Promise<void> {
  const corpus = await loadCorpus('long-billed-hermit', context);
  const labels = corpus.calls.map(({ label }) => label);
  const all = [...labels.keys()];
  console.log('| Tilt | Distance | Nearest has the same song type | V-measure of the types | Splits with p < 0.05 |');
  for (const slope of [1, -1]) {
    const copies = await tilted(corpus, slope, folder);
    for (const distance of DISTANCES) {
      const [nearest, agreement, differ]: number[][] = [[], [], []];
      for (let split = 0; split < SPLITS; split++) {
        const sides = Array.from(permutation(copies.length, createRandom(split, slope)), (rank) => rank % 2);
        const recordings = corpus.recordings.map((recording, i) => (sides[i] ? copies[i] : recording));
        const halves = corpus.calls.map((call) => sides[recordings.findIndex(({ name }) => name === call.recording)]);
        const { overview } = await beginAnalysis({ ...corpus, recordings }, { distance }, context);
        const { features } = overview;
        nearest.push(
          ...nearestAmong(features, all, all, 1).map(({ rows }, i) => Number(labels[rows[0]] === labels[i])),
        );
        agreement.push(vMeasure(labels, typeNames(overview)));
        differ.push(Number(halvesP(features, halves, labels) < 0.05));
      }
      const figures = [nearest, agreement].map((values) => mean(values).toFixed(2)).join(' | ');
      console.log(`| ${6 * slope} dB | ${distance} | ${figures} | ${sum(differ)} of ${SPLITS} |`);
    }
  }
}
