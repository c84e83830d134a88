import { gunzipSync } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { FONTS_BASE64, RESVG_GZIP_BASE64 } from './rasteriser.generated.js';

type Rendered = ReturnType<InstanceType<typeof Resvg>['render']>;

let ready: Promise<void> | undefined;

/** Draws an SVG at `zoom` times its size, with Pipit's own font, so that it looks the same on any machine. */
export async function rasterise<Result>(svg: string, zoom: number, read: (image: Rendered) => Result): Promise<Result> {
  await (ready ??= initWasm(gunzipSync(Buffer.from(RESVG_GZIP_BASE64, 'base64'))));
  // Each font is unpacked for each drawing, so those past the first are given only where there are letters for them.
  const fonts = /[\u0100-\u1fff]/.test(svg) ? FONTS_BASE64 : FONTS_BASE64.slice(0, 1);
  const font = { fontBuffers: fonts.map((base64) => Buffer.from(base64, 'base64')), defaultFontFamily: 'Inter' };
  const drawing = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: zoom }, imageRendering: 1 });
  const image = drawing.render();
  try {
    return read(image);
  } finally {
    image.free();
    drawing.free();
  }
}
