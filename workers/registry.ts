import type { Job } from '../src/core/tasks.js';

type Work = Job<unknown, unknown>;

/**
 * Each of these modules exports tasks and jobs. A name starts with its module's key, as in
 * `manifold/charts`, so that a thread loads only the code it is asked to run.
 */
const MODULES: Readonly<Record<string, () => Promise<object>>> = {
  hash: () => import('../src/core/hash.js'),
  numerics: () => import('../src/numerics/tasks.js'),
  manifold: () => import('../src/manifold/tasks.js'),
  collection: () => import('../src/collection/tasks.js'),
  detection: () => import('../src/detection/tasks.js'),
  analysis: () => import('../src/analysis/tasks.js'),
  statistics: () => import('../src/statistics/tasks.js'),
  naming: () => import('../src/statistics/naming/recognise.js'),
  export: () => import('../src/export/tasks.js'),
  app: () => import('../src/api/jobs.js'),
  api: () => import('../src/api/tasks.js'),
};

export async function findWork(name: string): Promise<Work> {
  const exported = Object.values((await MODULES[name.split('/')[0]]?.()) ?? {}) as Work[];
  const work = exported.find((candidate) => candidate.name === name);
  if (!work) throw new Error(`No task or job is registered as ${name}.`);
  return work;
}
