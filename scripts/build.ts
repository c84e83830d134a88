// Builds dist/. Name steps to run only those: `npm run build -- kernels node`.
import { buildDecoders } from './build-decoders.js';
import { buildElectron, buildRenderer } from './build-app.js';
import { buildKernels } from './build-kernels.js';
import { buildNode } from './build-node.js';
import { buildRasteriser } from './build-rasteriser.js';
import { buildTypes } from './build-types.js';

const STEPS: Readonly<Record<string, () => Promise<void>>> = {
  kernels: buildKernels,
  node: () => buildDecoders().then(buildRasteriser).then(buildNode),
  renderer: buildRenderer,
  electron: buildElectron,
  types: buildTypes,
};

const chosen = process.argv.slice(2);
for (const [name, step] of Object.entries(STEPS)) if (chosen.length === 0 || chosen.includes(name)) await step();
