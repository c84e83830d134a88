// Turns what was found into calls.
import { assignIds } from '../collection/call-ids.js';
import type { Call, Recording } from '../collection/collection.js';
import { findingWriter, found, scoreText } from '../collection/finding.js';
import { groupBy } from '../core/group.js';
import { intoSongs } from './notes/songs.js';
import { coincidingWith } from './overlaps.js';
import { byStart, isUltrasound } from './pieces.js';
import type { DetectionSettings, Find } from './types.js';

const LEVELS = { note: 'note', whole: 'song', file: undefined } as const;

/** A find, with whatever it is to have besides. */
export type Placed = Find & Pick<Call, 'recording' | 'label' | 'covariates' | 'channel'>;

export const isTaken = ({ aside }: Find, { keep }: DetectionSettings): boolean => !aside || keep === 'all';

/** The new calls keep clear of the `existing` ones, and of their ids. */
export function callsFrom(
  finds: readonly Placed[],
  settings: DetectionSettings,
  recordings: readonly Recording[],
  existing: readonly Call[],
): Call[] {
  const [level, marked, write] = [
    LEVELS[settings.unit],
    coincidingWith(existing),
    findingWriter([...existing, ...finds]),
  ];
  const made = finds
    .filter((find) => marked(find).length === 0)
    .map((find) => {
      const { score, aside, ...call } = find;
      delete call.isLoud;
      return {
        ...call,
        covariates: write(call, { call_level: level, score: level && scoreText(score), set_aside: aside }),
      };
    });
  const calls = assignIds(made, recordings, existing);
  return level === 'note' && !isUltrasound(settings) ? withSongs(calls, settings.songGapSeconds, existing) : calls;
}

/**
 * Names each note's song after its first note. Notes that were set aside make songs of their own. New notes that
 * continue a song among the `existing` ones join it.
 */
export function withSongs<Sung extends Call>(
  notes: readonly Sung[],
  gapSeconds: number,
  existing: readonly Call[] = [],
): Sung[] {
  const known = existing.filter((call) => found(call, 'song'));
  const voices = groupBy<Call, string>(
    [...known, ...notes],
    (call) => `${Boolean(found(call, 'set_aside'))} ${call.recording}`,
  );
  const [names, write] = [new Map<Call, string>(), findingWriter([...existing, ...notes])];
  for (const voice of voices.values()) {
    for (const song of intoSongs(voice.toSorted(byStart), gapSeconds)) {
      const name = song.map((note) => found(note, 'song')).find(Boolean) ?? `song-${song[0].id}`;
      for (const note of song) names.set(note, name);
    }
  }
  return notes.map((note) => ({ ...note, covariates: write(note, { song: names.get(note) }) }));
}
