// PNG files. Pictures of one byte a pixel are written directly, which is many times faster than drawing them.
import { crc32, deflateSync } from 'node:zlib';
import type { Thumbnail } from './thumbnail.js';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const [BIT_DEPTH, INDEXED] = [8, 3];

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

export function indexedPng({ width, height, levels }: Thumbnail, palette: Uint8Array): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, BIT_DEPTH, INDEXED, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  // Each row starts with a byte that names its filter: none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(levels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const data = deflateSync(rows, { level: 2 });
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('PLTE', palette),
    chunk('IDAT', data),
    chunk('IEND', new Uint8Array()),
  ]);
}
