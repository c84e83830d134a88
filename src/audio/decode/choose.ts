import { openAiff } from './aiff.js';
import type { Decoder } from './decoder.js';
import { openFlac } from './flac.js';
import { skipId3, type Source } from './source.js';
import { openWav } from './wav.js';

async function openNatively(source: Source): Promise<Decoder | undefined> {
  const start = skipId3(source);
  const mark = source.read(start, 12).toString('latin1');
  if (/^(RIFF|RIFX|RF64|BW64)....WAVE/s.test(mark)) return start === 0 ? openWav(source) : undefined;
  if (/^FORM....AIF[FC]/s.test(mark)) return start === 0 ? openAiff(source) : undefined;
  if (mark.startsWith('fLaC')) return openFlac(source, start);
  if (mark.startsWith('OggS')) return start === 0 ? (await import('./ogg.js')).openOgg(source) : undefined;
  const isLikely = start > 0 || (/\.mp3$/i.test(source.path) && !mark.includes('ftyp'));
  return isLikely || mark.startsWith('\xff') ? (await import('./mp3.js')).openMp3(source, start, isLikely) : undefined;
}

/** Picks a decoder by the file's content. The larger ones are loaded only when a file needs them. */
export async function openDecoder(source: Source): Promise<Decoder> {
  return (await openNatively(source)) ?? (await import('./ffmpeg.js')).openWithFfmpeg(source);
}
