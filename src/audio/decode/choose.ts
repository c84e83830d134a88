import { InputError } from '../../core/errors.js';
import { openAiff } from './aiff.js';
import type { Decoder } from './decoder.js';
import { openFlac } from './flac.js';
import { skipId3, type Source } from './source.js';
import { openWav } from './wav.js';

/** Picks a decoder by the file's content. */
export async function openDecoder(source: Source): Promise<Decoder> {
  const start = skipId3(source);
  const mark = source.read(start, 12).toString('latin1');
  let decoder: Decoder | undefined;
  if (/^(RIFF|RIFX|RF64|BW64)....WAVE/s.test(mark)) decoder = openWav(source);
  else if (/^FORM....AIF[FC]/s.test(mark)) decoder = openAiff(source);
  else if (mark.startsWith('fLaC')) decoder = openFlac(source, start);
  if (!decoder) throw new InputError(`${source.path}: this is not a kind of recording that Pipit reads.`);
  return decoder;
}
