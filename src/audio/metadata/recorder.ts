import { parse } from 'node:path';
import type { Tags } from '../decode/decoder.js';
import { readAudioMothComment } from './audiomoth.js';
import { readGuano } from './guano.js';
import { timestampIn } from './timestamp.js';

export interface RecorderNotes {
  readonly metadata: Record<string, string>;
  /** The rate at which the sound was really sampled. */
  readonly sampleRate: number;
}

/** Where sources disagree, GUANO is believed first, then the comment, a broadcast header and the file's name. */
export function readRecorderNotes(path: string, tags: Tags, headerRate: number): RecorderNotes {
  const { time_expansion: stated, sample_rate: guanoRate, ...guano } = readGuano(tags.guano ?? '');
  const expansion = Number(stated) > 0 ? Number(stated) : 1;
  const sources = [
    { timestamp: timestampIn(parse(path).name) },
    { timestamp: timestampIn(tags.originated ?? ''), device: tags.originator },
    readAudioMothComment(tags.comment ?? ''),
    guano,
    { time_expansion: expansion === 1 ? undefined : stated },
  ];
  const metadata: Record<string, string> = {};
  for (const [name, value] of sources.flatMap((source) => Object.entries(source))) if (value) metadata[name] = value;
  // GUANO's rate is the true one. Where it is also the header's, the file has been restored to real time already.
  const alreadyTrue = Number(guanoRate) === headerRate && headerRate > 96_000;
  return { metadata, sampleRate: alreadyTrue ? headerRate : Math.round(headerRate * expansion) };
}
