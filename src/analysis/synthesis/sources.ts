import { randomUUID } from 'node:crypto';
import { cellsCovered } from '../../audio/cells.js';
import { energy, normalise } from '../../audio/level.js';
import { magnitudes } from '../../audio/stft.js';
import { withScratch } from '../../numerics/workspace.js';
import type { AnalysedCall, Analysis, Axes, Blend, Grid, Spectrogram } from '../analysis.js';
import { filterFraming, prepare, shapeOnGrid, soundOf, wholeSpan, type CentredSound } from '../common/clip.js';
import { remembered } from '../common/memory.js';
import { clipMagnitudes } from '../common/wiener.js';
import { identityWarp, register } from '../registration/register.js';
import type { Warp } from '../registration/warp.js';
import { pictureOf, withScratchCells, type Picture, type Sheet } from '../spectrograms/shape.js';
import { roughnessOf } from './sharpen.js';
import { unpackWarp, warpsFor, type PackedWarps } from './warps.js';

type KeyedSound = CentredSound & { readonly key: string };

/** The part of an analysis that a thread needs to make some synthetic calls. */
export interface Material {
  readonly grid: Grid;
  /** Only for the paper's method, whose synthetic calls are points along these. */
  readonly axes?: Axes;
  /** Denoised calls, by their index in the analysis. */
  readonly sounds: ReadonlyMap<number, KeyedSound>;
  readonly warps: ReadonlyMap<number, PackedWarps>;
}

/** A call belongs to one analysis, and so to one grid. Its key lets a thread know it again in a later task. */
const keys = new WeakMap<AnalysedCall, string>();

function keyedSound(call: AnalysedCall): KeyedSound {
  const key = keys.get(call) ?? randomUUID();
  keys.set(call, key);
  return { ...soundOf(call, 'denoised'), key };
}

/**
 * For some blends, and the indices of any further calls. It holds nothing more, since a thread counts all the shared
 * memory that it is sent as new, and collects garbage the sooner.
 */
export function materialFor(
  { grid, calls, model }: Pick<Analysis, 'grid' | 'calls' | 'model'>,
  items: readonly (Blend | number)[],
): Material {
  const blends = items.filter((item) => typeof item !== 'number');
  const indices = new Set(items.flatMap((item) => (typeof item === 'number' ? item : item.calls)));
  return {
    grid,
    axes: blends.some(({ scores }) => scores) ? model.axes : undefined,
    sounds: new Map([...indices].map((index) => [index, keyedSound(calls[index])])),
    warps: warpsFor(calls, blends),
  };
}

/** A denoised call, ready to be blended. */
export interface Source {
  readonly picture: Picture;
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
  return {
    picture: { ...picture, cells: picture.cells.slice() },
    centre: (sound.centreSeconds * grid.sampleRate) / hopSamples,
    energy: energy(samples),
    roughness: roughnessOf(picture.cells, { ...grid, hopSamples }),
    covered: cellsCovered(picture.cells),
  };
}

/** A picture's magnitudes with `detail` times the frames and bins, so that reading between cells blurs them less. */
export interface DetailedSheet extends Sheet {
  readonly detail: number;
}

function detailedSheetOf(sound: CentredSound, grid: Grid): DetailedSheet {
  const samples = prepare(sound, grid);
  const framing = { ...grid, fftSize: 2 * grid.fftSize, hopSamples: filterFraming(grid).hopSamples / 2 };
  const span = { ...wholeSpan(samples, framing), firstBin: 2 * grid.firstBin, bins: 2 * grid.bins - 1 };
  return { ...span, cells: normalise(magnitudes(samples, framing, span)), detail: 2 };
}

/** Gives each call's spectrograms and warps. A thread makes each once, however many synthetic calls use it. */
export class Sources {
  private readonly staged = new Map<number, DetailedSheet>();

  constructor(readonly material: Material) {}

  /** Copies these blends' sheets to scratch memory once for all. The object then lasts only as long as that memory. */
  stage(blends: readonly Blend[]): this {
    for (const { calls, scores } of blends)
      if (!scores) for (const call of calls) this.staged.set(call, withScratchCells(this.sheet(call)));
    return this;
  }

  source(index: number): Source {
    const sound = this.sound(index);
    return remembered(
      `source ${sound.key}`,
      () => withScratch(() => sourceOf(sound, this.material.grid)),
      ({ picture }) => picture.cells.byteLength,
    );
  }

  sheet(index: number): DetailedSheet {
    const staged = this.staged.get(index);
    if (staged) return staged;
    const { picture } = this.source(index);
    if (picture.cells.length > MOST_DETAILED_CELLS) return { ...picture, detail: 1 };
    const sound = this.sound(index);
    return remembered(
      `sheet ${sound.key}`,
      () => withScratch(() => detailedSheetOf(sound, this.material.grid)),
      ({ cells }) => cells.byteLength,
    );
  }

  shape(index: number): Spectrogram {
    const sound = this.sound(index);
    return remembered(
      `shape ${sound.key}`,
      () => shapeOnGrid(sound, this.material.grid),
      (cells) => cells.byteLength,
    );
  }

  warp(from: number, to: number): Warp {
    if (from === to) return identityWarp(this.source(from).picture.frames);
    const known = this.material.warps.get(from)?.get(to);
    if (known) return unpackWarp(known);
    const make = (): Warp => register(this.source(from).picture, this.source(to).picture, STIFFNESS);
    return remembered(
      `warp ${this.sound(from).key} ${this.sound(to).key}`,
      make,
      ({ frames }) => 2 * frames.byteLength,
    );
  }

  private sound(index: number): KeyedSound {
    return this.material.sounds.get(index) as KeyedSound;
  }
}
