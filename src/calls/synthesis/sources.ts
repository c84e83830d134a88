import { energy, normalise } from '../../audio/level.js';
import { magnitudes } from '../../audio/stft.js';
import type { Analysis, Axes, Grid, Spectrogram } from '../analysis.js';
import { cellsCovered } from '../cells.js';
import { filterFraming, prepare, shapeOnGrid, soundOf, wholeSpan, type CentredSound } from '../clip.js';
import { clipMagnitudes } from '../denoising/filter.js';
import { pictureOf, type Picture, type Sheet } from '../registration/picture.js';
import { identityWarp, register } from '../registration/register.js';
import type { Warp } from '../registration/warp.js';
import { roughnessOf } from './sharpen.js';

/** The part of an analysis that a thread needs to make some synthetic calls. */
export interface Material {
  readonly grid: Grid;
  readonly axes: Axes;
  /** Denoised calls, by their index in the analysis. */
  readonly sounds: ReadonlyMap<number, CentredSound>;
}

export function materialFor(
  { grid, calls, model }: Pick<Analysis, 'grid' | 'calls' | 'model'>,
  indices: readonly number[],
): Material {
  return {
    grid,
    axes: model.axes,
    sounds: new Map(indices.map((index) => [index, soundOf(calls[index], 'denoised')])),
  };
}

/** A denoised call, ready to be blended. */
export interface Source {
  readonly picture: Picture;
  /** The same magnitudes with `detail` times the frames and bins, so that reading between cells blurs them less. */
  readonly sheet: Sheet;
  readonly detail: number;
  /** The picture's frame that belongs in the middle of the grid. */
  readonly centre: number;
  readonly energy: number;
  /** Of the picture. */
  readonly roughness: number;
  readonly covered: number;
}

/** A bend that is only noise would be heard in a synthetic call, so its warps are stiffer than a prior's. */
const STIFFNESS = 2;
/** Past this, detail costs more time than it is worth. */
const MOST_DETAILED_CELLS = 30_000;

function sourceOf(sound: CentredSound, grid: Grid): Source {
  const samples = prepare(sound, grid);
  const picture = pictureOf(clipMagnitudes(samples, grid, grid), grid);
  const { hopSamples } = filterFraming(grid);
  const shared = {
    picture,
    centre: (sound.centreSeconds * grid.sampleRate) / hopSamples,
    energy: energy(samples),
    roughness: roughnessOf(picture.cells, { ...grid, hopSamples }),
    covered: cellsCovered(picture.cells),
  };
  if (picture.cells.length > MOST_DETAILED_CELLS) return { ...shared, sheet: picture, detail: 1 };
  const framing = { ...grid, fftSize: 2 * grid.fftSize, hopSamples: hopSamples / 2 };
  const span = { ...wholeSpan(samples, framing), firstBin: 2 * grid.firstBin, bins: 2 * grid.bins - 1 };
  return { ...shared, sheet: { ...span, cells: normalise(magnitudes(samples, framing, span)) }, detail: 2 };
}

function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key) as Value;
}

/** Makes each spectrogram and warp once, however many synthetic calls use it. */
export class Sources {
  private readonly sources = new Map<number, Source>();
  private readonly shapes = new Map<number, Spectrogram>();
  private readonly warps = new Map<string, Warp>();

  constructor(readonly material: Material) {}

  source(index: number): Source {
    return remembered(this.sources, index, () => sourceOf(this.sound(index), this.material.grid));
  }

  shape(index: number): Spectrogram {
    return remembered(this.shapes, index, () => shapeOnGrid(this.sound(index), this.material.grid));
  }

  warp(from: number, to: number): Warp {
    const { picture } = this.source(from);
    if (from === to) return identityWarp(picture.frames);
    return remembered(this.warps, `${from} ${to}`, () => register(picture, this.source(to).picture, STIFFNESS));
  }

  private sound(index: number): CentredSound {
    return this.material.sounds.get(index) as CentredSound;
  }
}
