import { cellsCovered } from '../../audio/cells.js';
import { energy, normalise } from '../../audio/level.js';
import { magnitudes } from '../../audio/stft.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Axes, Blend, DenoisedModel, Grid, Magnitudes, PackedWarps } from '../analysis.js';
import { filterFraming, prepare, shapeOnGrid, soundOf, wholeSpan, type CentredSound } from '../common/clip.js';
import { remembered } from '../common/memory.js';
import { clipMagnitudes } from '../common/wiener.js';
import { identityWarp, register } from '../registration/register.js';
import type { Warp } from '../registration/warp.js';
import {
  unitSpectrogramOf,
  withScratchCells,
  type Spectrogram,
  type UnitSpectrogram,
} from '../spectrograms/spectrogram.js';
import { roughnessOf } from './sharpen.js';
import { unpackWarp } from './warps.js';

/** Its key lets a thread know it again in a later task. */
type KeyedSound = CentredSound & { readonly key: string };

/** The part of a model that a thread needs to make some synthetic calls. */
export interface BlendInputs {
  readonly grid: Grid;
  readonly seed: number;
  /** Only for the paper's method, whose synthetic calls are points along these. */
  readonly axes?: Axes;
  /** Denoised calls, by their index in the model. */
  readonly sounds: ReadonlyMap<number, KeyedSound>;
  readonly warps: ReadonlyMap<number, PackedWarps>;
}

/**
 * For some blends, and the indices of any further calls. It holds nothing more, since a thread counts all the shared
 * memory that it is sent as new, and collects garbage the sooner.
 */
export function inputsFor(
  { key, grid, calls, axes, warps, settings }: DenoisedModel,
  items: readonly (Blend | number)[],
): BlendInputs {
  const blends = items.filter((item) => typeof item !== 'number');
  const indices = new Set(items.flatMap((item) => (typeof item === 'number' ? item : item.calls)));
  return {
    grid,
    seed: settings.seed ?? 0,
    axes: blends.some(({ scores }) => scores) ? axes : undefined,
    sounds: new Map(
      [...indices].map((index) => [index, { ...soundOf(calls[index], 'denoised'), key: `${key} ${index}` }]),
    ),
    warps: new Map(blends.map(({ calls: [first] }) => [first, warps?.[first] ?? new Map()])),
  };
}

/** A denoised call that synthetic calls are made from. */
export interface Donor {
  readonly unit: UnitSpectrogram;
  /** Its spectrogram's frame that belongs in the middle of the grid. */
  readonly centre: number;
  readonly energy: number;
  /** Of its spectrogram. */
  readonly roughness: number;
  readonly covered: number;
}

/** A bend that is only noise would be heard in a synthetic call, so its warps are stiffer than a prior's. */
const STIFFNESS = 2;
/** Past this, detail costs more time than it is worth. */
const MOST_DETAILED_CELLS = 30_000;

function donorOf(sound: CentredSound, grid: Grid): Donor {
  const samples = prepare(sound, grid);
  const unit = unitSpectrogramOf(clipMagnitudes(samples, grid, grid), grid);
  const { hopSamples } = filterFraming(grid);
  return {
    unit: { ...unit, cells: unit.cells.slice() },
    centre: (sound.centreSeconds * grid.sampleRate) / hopSamples,
    energy: energy(samples),
    roughness: roughnessOf(unit.cells, { ...grid, hopSamples }),
    covered: cellsCovered(unit.cells),
  };
}

/** Magnitudes with `detail` times the frames and bins, so that reading between cells blurs them less. */
export interface DetailedSpectrogram extends Spectrogram {
  readonly detail: number;
}

function detailedOf(sound: CentredSound, grid: Grid): DetailedSpectrogram {
  const samples = prepare(sound, grid);
  const framing = { ...grid, fftSize: 2 * grid.fftSize, hopSamples: filterFraming(grid).hopSamples / 2 };
  const span = { ...wholeSpan(samples, framing), firstBin: 2 * grid.firstBin, bins: 2 * grid.bins - 1 };
  return { ...span, cells: normalise(magnitudes(samples, framing, span)), detail: 2 };
}

/** Gives each call's spectrograms and warps. A thread makes each once, however many synthetic calls use it. */
export class Donors {
  private readonly staged = new Map<number, DetailedSpectrogram>();

  constructor(readonly inputs: BlendInputs) {}

  /** Copies these blends' spectrograms to scratch memory once for all. The object then lasts only as long as that memory. */
  stage(blends: readonly Blend[]): this {
    for (const { calls, scores } of blends)
      if (!scores) for (const call of calls) this.staged.set(call, withScratchCells(this.spectrogram(call)));
    return this;
  }

  donor(index: number): Donor {
    const sound = this.sound(index);
    return remembered(
      `donor ${sound.key}`,
      () => withScratch(() => donorOf(sound, this.inputs.grid)),
      ({ unit }) => unit.cells.byteLength,
    );
  }

  spectrogram(index: number): DetailedSpectrogram {
    const staged = this.staged.get(index);
    if (staged) return staged;
    const { unit } = this.donor(index);
    if (unit.cells.length > MOST_DETAILED_CELLS) return { ...unit, detail: 1 };
    const sound = this.sound(index);
    return remembered(
      `spectrogram ${sound.key}`,
      () => withScratch(() => detailedOf(sound, this.inputs.grid)),
      ({ cells }) => cells.byteLength,
    );
  }

  shape(index: number): Magnitudes {
    const sound = this.sound(index);
    return remembered(
      `shape ${sound.key}`,
      () => shapeOnGrid(sound, this.inputs.grid),
      (cells) => cells.byteLength,
    );
  }

  warp(from: number, to: number): Warp {
    if (from === to) return identityWarp(this.donor(from).unit.frames);
    const known = this.inputs.warps.get(from)?.get(to);
    if (known) return unpackWarp(known);
    const make = (): Warp => register(this.donor(from).unit, this.donor(to).unit, STIFFNESS);
    return remembered(
      `warp ${this.sound(from).key} ${this.sound(to).key}`,
      make,
      ({ frames }) => 2 * frames.byteLength,
    );
  }

  private sound(index: number): KeyedSound {
    return this.inputs.sounds.get(index) as KeyedSound;
  }
}
