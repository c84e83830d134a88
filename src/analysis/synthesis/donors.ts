// What a thread is sent of a model, and what it remembers of each call from one task to the next.
import { isShelved, type Kept } from '../../core/shelf.js';
import { withScratch } from '../../numerics/workspace.js';
import type { Axes, DenoisedModel, Grid, Magnitudes } from '../analysis.js';
import { prepare, shapeOnGrid, soundOf, type CentredSound } from '../common/clip.js';
import { remembered } from '../common/memory.js';
import type { Carrier } from './decode.js';
import { readTraits } from './traits.js';
import type { Blend, DecodingModel, TraitSpace } from './types.js';

/** A denoised call. Its key lets a thread know it again in a later task. */
export type KeyedSound = Kept<CentredSound> & { readonly key: string };

export interface Donor extends KeyedSound {
  readonly space: TraitSpace | undefined;
  readonly place: readonly number[];
}

/** The part of a model that a thread needs to make some synthetic calls. */
export interface BlendInputs {
  readonly grid: Grid;
  readonly seed: number;
  /** Only for the paper's method, whose synthetic calls are points along these. */
  readonly axes?: Axes;
  /** By their index in the model. */
  readonly donors: ReadonlyMap<number, Donor>;
}

export const keyedSound = ({ key, calls }: DenoisedModel, index: number): KeyedSound => ({
  ...soundOf(calls[index], 'denoised'),
  key: `${key} ${index}`,
});

/** It holds nothing more, since a thread counts all the shared memory that it is sent as new, and collects the sooner. */
export function inputsFor(model: DecodingModel, blends: readonly Blend[]): BlendInputs {
  const { grid, calls, axes, settings, decoder } = model;
  const donorAt = (index: number): Donor => ({
    ...keyedSound(model, index),
    space: decoder.spaces.find(({ part }) => part === calls[index].part),
    place: decoder.places[index],
  });
  return {
    grid,
    seed: settings.seed ?? 0,
    axes: blends.some(({ scores }) => scores) ? axes : undefined,
    donors: new Map([...new Set(blends.flatMap((blend) => blend.calls))].map((index) => [index, donorAt(index)])),
  };
}

export const donorsOf = ({ calls }: Blend, { donors }: BlendInputs): Donor[] =>
  calls.map((call) => donors.get(call) as Donor);

/** At the grid's rate. Only for reading. */
export function soundAtRate(sound: KeyedSound, grid: Grid): CentredSound {
  const { sampleRate } = grid;
  const { samples: own } = sound;
  const fetch = (): Float32Array => withScratch(() => prepare(sound, grid).slice());
  const samples =
    sound.sampleRate === sampleRate && !isShelved(own)
      ? own
      : remembered(`samples ${sound.key}`, fetch, ({ byteLength }) => byteLength);
  return { sampleRate, samples, centreSeconds: sound.centreSeconds };
}

export function carrierOf(donor: KeyedSound, { template }: TraitSpace, grid: Grid): Carrier {
  const sound = soundAtRate(donor, grid);
  const read = (): Carrier['traits'] => readTraits(sound.samples, template);
  return { sound, traits: remembered(`traits ${donor.key}`, read, ({ strengths }) => strengths.byteLength) };
}

export const shapeOf = (sound: KeyedSound, grid: Grid): Magnitudes =>
  remembered(
    `shape ${sound.key}`,
    () => shapeOnGrid(sound, grid),
    ({ byteLength }) => byteLength,
  );
