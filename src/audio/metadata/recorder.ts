import { parse } from 'node:path';
import type { Tags } from '../decode/decoder.js';
import { readAudioMothComment, timestampInHexadecimal } from './audiomoth.js';
import { readGuano } from './guano.js';
import { timestampIn } from './timestamp.js';
import { readWamd } from './wamd.js';

export interface RecorderNotes {
  readonly metadata: Record<string, string>;
  /** The rate at which the sound was really sampled. */
  readonly sampleRate: number;
}

/** The last of the timestamps, unless an earlier one says the same with a time of day or a zone besides. */
function fullest(timestamps: readonly string[]): string | undefined {
  return timestamps.findLast((stamp) => !timestamps.some((other) => other !== stamp && other.startsWith(stamp)));
}

/**
 * Where sources disagree, GUANO is believed first, then a Song Meter's or an AudioMoth's own notes, a
 * broadcast header, the file's name and any other comment.
 */
export function readRecorderNotes(path: string, tags: Tags, headerRate: number): RecorderNotes {
  const { time_expansion: wamdExpansion, ...wamd } = readWamd(tags.wamd);
  const { time_expansion: stated = wamdExpansion, sample_rate: guanoRate, ...guano } = readGuano(tags.guano ?? '');
  const expansion = Number(stated) > 0 ? Number(stated) : 1;
  const sources: Record<string, string | undefined>[] = [
    { timestamp: timestampIn(tags.comment ?? '')?.match(/.*T.*/)?.[0] },
    { timestamp: timestampIn(parse(path).name) ?? timestampInHexadecimal(parse(path).base) },
    { timestamp: timestampIn(tags.originated ?? ''), device: tags.originator },
    readAudioMothComment(tags.comment ?? ''),
    wamd,
    guano,
    { time_expansion: expansion === 1 ? undefined : stated },
  ];
  const metadata: Record<string, string> = {};
  for (const [name, value] of sources.flatMap((source) => Object.entries(source))) if (value) metadata[name] = value;
  const timestamp = fullest(sources.flatMap((source) => source.timestamp ?? []));
  if (timestamp) metadata.timestamp = timestamp;
  // GUANO's rate is the true one. Where it is also the header's, the file has been restored to real time already.
  const alreadyTrue = Number(guanoRate) === headerRate && headerRate > 96_000;
  if (alreadyTrue) delete metadata.time_expansion;
  return { metadata, sampleRate: alreadyTrue ? headerRate : Math.round(headerRate * expansion) };
}
