// PNG files, written with Node's own zlib, which is many times faster than the SVG renderer's.
import { constants, crc32, deflateSync } from 'node:zlib';
import type { Size, Thumbnail } from './thumbnail.js';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const [BIT_DEPTH, INDEXED, RGBA] = [8, 3, 6];

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Red, green and blue for each of 256 levels, from a scale on 0 to 1 that gives `#rrggbb` or `rgb(r, g, b)`. */
export function paletteOf(scale: (position: number) => string): Uint8Array {
  const channels = (colour: string): number[] =>
    colour.startsWith('#') ? [...Buffer.from(colour.slice(1), 'hex')] : (colour.match(/\d+/g) ?? []).map(Number);
  return Uint8Array.from(Array.from({ length: 256 }, (_, level) => channels(scale(level / 255))).flat());
}

function encodePng({ width, height }: Size, colourType: number, pixels: Uint8Array, ...chunks: Buffer[]): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, BIT_DEPTH, colourType, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  // Each row starts with a byte that names its filter: none.
  const length = pixels.length / height;
  const rows = new Uint8Array((length + 1) * height);
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * length, (y + 1) * length), y * (length + 1) + 1);
  // A spectrogram repeats nothing but runs of one level, so looking for more would waste time.
  const strategy = colourType === INDEXED ? constants.Z_RLE : constants.Z_DEFAULT_STRATEGY;
  const data = chunk('IDAT', deflateSync(rows, { level: 2, strategy, chunkSize: 1 << 18 }));
  return Buffer.concat([SIGNATURE, chunk('IHDR', header), ...chunks, data, chunk('IEND', new Uint8Array())]);
}

export function indexedPng(picture: Thumbnail, palette: Uint8Array): Buffer {
  return encodePng(picture, INDEXED, picture.levels, chunk('PLTE', palette));
}

const INCHES_PER_METRE = 1 / 0.0254;

/** From four bytes a pixel. With `dotsPerInch`, the file says how large it is in print. */
export function colourPng(image: Size & { readonly pixels: Uint8Array }, dotsPerInch?: number): Buffer {
  if (!dotsPerInch) return encodePng(image, RGBA, image.pixels);
  const perMetre = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 1]);
  for (const at of [0, 4]) perMetre.writeUInt32BE(Math.round(dotsPerInch * INCHES_PER_METRE), at);
  return encodePng(image, RGBA, image.pixels, chunk('pHYs', perMetre));
}
