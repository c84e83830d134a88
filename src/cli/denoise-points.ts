import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { VERSION } from '../core/version.js';
import { checkOutputFolder, writeOutputFolder } from '../export/output-folder.js';
import { fitManifold } from '../manifold/fit.js';
import { interpolate } from '../manifold/interpolate.js';
import type { Interpolated, ManifoldFit } from '../manifold/types.js';
import { warmUpTask } from '../manifold/warm-up.js';
import { encodeNpy } from '../numerics/npy.js';
import { warn, withContext } from './context.js';
import type { DenoiseFlags } from './denoise.js';
import { startEngine } from './engine.js';
import { readPointFile } from './point-file.js';

const FILES = ['denoised.npy', 'denoised.csv', 'interpolated.npy', 'interpolated.csv', 'fit.json'] as const;

/** Numbers only, so nothing needs quoting, and with no byte-order mark, which NumPy would stumble on. */
function table(columns: Readonly<Record<string, ArrayLike<number>>>): string {
  const values = Object.values(columns);
  const lines = Array.from(values[0], (_, i) => `${values.map((column) => column[i]).join(',')}\n`);
  return `${Object.keys(columns).join(',')}\n${lines.join('')}`;
}

function results(
  fit: ManifoldFit,
  made: Interpolated,
  settings: object,
): Record<(typeof FILES)[number], string | Uint8Array> {
  const { method, parts, part, variance, radius90, outliers, warnings } = fit;
  const { dim, epsilon, delta, rounds } = parts[0];
  const outlierRows = [...outliers.keys()].filter((i) => outliers[i]);
  const summary = {
    version: VERSION,
    method,
    dim,
    epsilon,
    delta,
    rounds,
    parts,
    outliers: outlierRows,
    warnings,
    ...settings,
  };
  return {
    'denoised.npy': encodeNpy(fit.denoised),
    'denoised.csv': table({ part, outlier: outliers, variance, radius90 }),
    'interpolated.npy': encodeNpy(made.points),
    'interpolated.csv': table({
      around: made.around,
      part: made.around.map((i) => part[i]),
      variance: made.variance,
      radius90: made.radius90,
    }),
    'fit.json': `${JSON.stringify(summary, undefined, 2)}\n`,
  };
}

/** The work of `pipit denoise`. */
export async function denoisePoints(
  path: string,
  { out, threads, interpolate: count, ...options }: DenoiseFlags,
): Promise<void> {
  await withContext(threads, async (context) => {
    startEngine(context.runner, warmUpTask);
    const { points, sha256, warnings } = await readPointFile(path);
    for (const message of warnings) warn(`warning: ${message}`);
    await checkOutputFolder(out, FILES, context);
    const fit = await fitManifold(points, options, context);
    const made = await interpolate(fit, count, context);
    const input = { file: path, sha256, rows: points.rows, columns: points.columns };
    const files = results({ ...fit, warnings: [...warnings, ...fit.warnings] }, made, {
      interpolate: count,
      seed: fit.seed,
      given: options,
      input,
    });
    await writeOutputFolder(
      out,
      async (staging) => {
        for (const name of FILES) await writeFile(join(staging, name), files[name]);
        context.signal?.throwIfAborted();
      },
      context,
    );
    for (const message of fit.warnings) warn(`warning: ${message}`);
    const dims = [...new Set(fit.parts.map(({ dim }) => dim))].join(' or ');
    warn(`Denoised ${points.rows} points (dimension ${dims}) and made ${made.points.rows} new ones, in ${out}.`);
  });
}
