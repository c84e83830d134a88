// Markers are stamped straight into pixels. Canvas paths are too slow at 100,000, and WebGL is not always there.
import type { Layer } from './explore.svelte.js';
import type { Scene } from './scene.js';

export type Shape = Layer | 'outlier' | 'excluded' | 'selected';

/** Centred on 0, for a marker of radius 4. The legend draws the same outlines. */
export const SHAPES: Readonly<Record<Shape, { path: string; filled: boolean }>> = {
  original: { path: 'M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0', filled: true },
  denoised: { path: 'M-3.2-3.2h6.4v6.4h-6.4z', filled: false },
  synthetic: { path: 'M0-3.4 3.4 0 0 3.4-3.4 0z', filled: true },
  outlier: { path: 'M0-10 9 6H-9z', filled: false },
  excluded: { path: 'M-3.5-3.5l7 7m0-7-7 7', filled: false },
  selected: { path: 'M-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0', filled: false },
};

/** For each real call. Colours are 0xRRGGBB. */
export interface Styles {
  readonly colours: Uint32Array;
  readonly outlier: readonly boolean[];
  readonly excluded: readonly boolean[];
  readonly selected: readonly boolean[];
  readonly ink: number;
  readonly paper: number;
}

/** Past this many in sight, synthetic markers only hide each other, so an even sample is drawn until the user zooms. */
const MOST_SYNTHETIC = 25_000;
const SYNTHETIC_OPACITY = 0.38;

type Stamp = (x: number, y: number, colour: number) => void;

function outlineMask(shape: Shape, scale: number, reach: number): Uint8ClampedArray {
  const size = 2 * reach + 1;
  const context = new OffscreenCanvas(size, size).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  context.setTransform(scale, 0, 0, scale, size / 2, size / 2);
  context.lineWidth = 1.4;
  context[SHAPES[shape].filled ? 'fill' : 'stroke'](new Path2D(SHAPES[shape].path) as never);
  return context.getImageData(0, 0, size, size).data;
}

function makeStamp(
  { data, width, height }: ImageData,
  shape: Shape,
  scale: number,
  opacity: number,
  ratio: number,
): Stamp {
  const reach = Math.ceil(12 * scale * ratio);
  const mask = outlineMask(shape, scale * ratio, reach);
  const size = 2 * reach + 1;
  const covered = Array.from({ length: size * size }, (_, cell) => cell).filter((cell) => mask[4 * cell + 3] > 8);
  const offsets = Int32Array.from(covered, (cell) => (Math.floor(cell / size) - reach) * width + (cell % size) - reach);
  const weights = Int32Array.from(covered, (cell) => mask[4 * cell + 3] * opacity);
  const margin = Math.max(...covered.map((cell) => Math.abs((cell % size) - reach)));
  const pixels = new Uint32Array(data.buffer);
  return (x, y, colour) => {
    const column = Math.round(x * ratio);
    const row = Math.round(y * ratio);
    if (column < margin || column >= width - margin || row < margin || row >= height - margin) return;
    // Red and blue are blended together, in the two halves of one number.
    const redBlue = ((colour & 0xff) << 16) | (colour >> 16);
    const green = colour & 0xff00;
    for (let i = 0; i < offsets.length; i++) {
      const at = row * width + column + offsets[i];
      const kept = 256 - weights[i];
      const mixedRedBlue = (((pixels[at] & 0xff00ff) * kept + redBlue * weights[i]) >>> 8) & 0xff00ff;
      pixels[at] = 0xff000000 | mixedRedBlue | ((((pixels[at] & 0xff00) * kept + green * weights[i]) >>> 8) & 0xff00);
    }
  };
}

function countInSight(scene: Scene, layer: Layer, width: number, height: number): number {
  let count = 0;
  scene.forEach(layer, (x, y) => void (x >= 0 && x < width && y >= 0 && y < height && count++));
  return count;
}

export function drawMarkers(
  canvas: HTMLCanvasElement,
  scene: Scene,
  styles: Styles,
  width: number,
  height: number,
): void {
  const ratio = Math.min(2, devicePixelRatio);
  const image = new ImageData(Math.round(width * ratio), Math.round(height * ratio));
  const { paper, ink, colours } = styles;
  new Uint32Array(image.data.buffer).fill(0xff000000 | ((paper & 0xff) << 16) | (paper & 0xff00) | (paper >> 16));
  const crowd = countInSight(scene, 'original', width, height);
  const scale = Math.max(0.45, Math.min(1.15, (250 / (crowd || 1)) ** 0.25));
  const stampOf = (shape: Shape, opacity = 0.95, size = scale): Stamp => makeStamp(image, shape, size, opacity, ratio);

  if (scene.layers.includes('synthetic')) {
    const stamp = stampOf('synthetic', SYNTHETIC_OPACITY * Math.min(1, scale));
    const stride = Math.ceil(countInSight(scene, 'synthetic', width, height) / MOST_SYNTHETIC);
    scene.forEach(
      'synthetic',
      (x, y, index, call) => index % stride === 0 && !styles.excluded[call] && stamp(x, y, colours[call]),
    );
  }
  const realLayers = scene.layers.filter((layer) => layer !== 'synthetic').reverse();
  const [cross, halo] = [stampOf('excluded', 0.5), stampOf('original', 0.85, scale * 1.25)];
  for (const layer of realLayers) {
    const stamp = stampOf(layer);
    scene.forEach(layer, (x, y, call) => {
      if (styles.excluded[call]) return cross(x, y, ink);
      if (layer === 'original' && scale > 0.7) halo(x, y, paper);
      stamp(x, y, colours[call]);
    });
  }
  const [warning, ring] = [stampOf('outlier', 0.6), stampOf('selected')];
  for (const layer of realLayers.slice(-1)) {
    scene.forEach(layer, (x, y, call) => {
      if (styles.outlier[call]) warning(x, y, ink);
      if (styles.selected[call]) ring(x, y, ink);
    });
  }
  if (canvas.width !== image.width || canvas.height !== image.height)
    [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}
