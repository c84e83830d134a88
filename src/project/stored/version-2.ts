// Format 2 held each synthetic call as an object. This gives its results the form of format 3.
import { z } from 'zod';
import { joinPacks, pack } from '../../analysis/synthesis/packed.js';
import { inBatches } from '../../core/tasks.js';
import { recipe } from './synthetic-schema.js';

/** Only what the conversion reads. Its result is then checked in full. */
const version2 = z.looseObject({ models: z.array(z.looseObject({ synthetic: z.array(recipe) })) });

/** Packing takes twice the memory of its result, so a large model is done in parts. */
const CALLS_AT_ONCE = 1000;

export function fromVersion2(results: unknown): unknown {
  const { models, ...rest } = version2.parse(results);
  return {
    ...rest,
    models: models.map((model) => {
      const inOrder = model.synthetic.sort((a, b) => a.around - b.around);
      return { ...model, synthetic: joinPacks(inBatches(inOrder, CALLS_AT_ONCE).map(pack)) };
    }),
  };
}
