// Writes a folder of playback stimuli (docs/synthetic-calls.md).
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Analysis } from '../../analysis/analysis.js';
import type { Transform } from '../../analysis/common/clip.js';
import type { Band } from '../../analysis/common/grid.js';
import { measure } from '../../analysis/measurements/measure.js';
import { peak } from '../../audio/level.js';
import type { Sound } from '../../audio/types.js';
import { InputError } from '../../core/errors.js';
import type { Context } from '../../core/tasks.js';
import { VERSION } from '../../core/version.js';
import { plural } from '../../core/words.js';
import { checkOutputFolder, writeOutputFolder } from '../output-folder.js';
import { save } from '../save.js';
import { carrierId, madeFrom } from '../synthetic-tables.js';
import { syntheticWav } from '../synthetic-wav.js';
import { logical, measurementColumns, rounded, table, type Column } from '../tables.js';
import { chooseStimuli, type Stimulus } from './choose.js';
import { presentationOf, type StimulusOptions } from './options.js';
import { matched, playlistOf, type Played } from './present.js';
import { soundsOf } from './sounds.js';

const PLAYLIST = 'synthetic-playlist.wav';

/** Fails at once where stimuli would take the place of a dataset, or of someone else's file. */
export async function checkStimuliFolder(folder: string, context: Context): Promise<void> {
  if (existsSync(join(folder, 'fit.json')))
    throw new InputError(
      `${folder} holds a dataset, which the stimuli would replace. Give them a folder of their own.`,
    );
  await checkOutputFolder(folder, ['stimuli.csv', 'stimuli.json', 'playlist.csv', PLAYLIST], context);
}

/** The analysis's band, widened to hold every change of pitch. */
function bandOf({ grid }: Analysis, { pitchPercents = [] }: StimulusOptions, transform: Transform): Band {
  const ratios = [1, ...pitchPercents.map((percent) => 1 + percent / 100)];
  const firstBin = Math.floor(grid.firstBin * Math.min(...ratios));
  const lastBin = Math.min(Math.ceil((grid.firstBin + grid.bins - 1) * Math.max(...ratios)), transform.fftSize / 2);
  return { ...transform, firstBin, bins: lastBin - firstBin + 1 };
}

const fileOf = ({ id }: Stimulus): string => `stimuli/${id}.wav`;

const SONG_COLUMNS: Column<Stimulus>[] = [
  ['notes', ({ song }) => song?.notes.length],
  [
    'changed_notes',
    ({ song, kind }) =>
      kind === 'control' ? undefined : song?.changed.map((note) => song.notes.indexOf(note) + 1).join(' '),
  ],
];

function stimuliTable(stimuli: readonly Stimulus[], sounds: readonly Sound[], levelDb: number, band: Band): string {
  const columns: Column<Stimulus>[] = [
    ['id', ({ id }) => id],
    ['file', fileOf],
    ['kind', ({ kind }) => kind],
    ['source', ({ source }) => source],
    ['change_percent', ({ percent }) => percent],
    ['position', ({ position }) => rounded(position)],
    ['in_gap', ({ inGap }) => logical(inGap)],
    ['carrier', ({ recipes }) => recipes.flatMap((recipe) => carrierId(recipe) ?? []).join(' ') || undefined],
    ['made_from', ({ recipes }) => recipes.map(madeFrom).join(' ')],
    ['level_db', () => levelDb],
    ['peak_db', (_, i) => Number((20 * Math.log10(peak(sounds[i].samples))).toFixed(1))],
    ...measurementColumns(sounds.map((sound) => measure(sound, band))),
    ...(stimuli.some(({ song }) => song) ? SONG_COLUMNS : []),
  ];
  return table(columns, stimuli);
}

function playlistTable(stimuli: readonly Stimulus[], played: readonly Played[]): string {
  const columns: Column<Played>[] = [
    ['file', () => PLAYLIST],
    ['start_s', ({ startSeconds }) => startSeconds],
    ['end_s', ({ endSeconds }) => endSeconds],
    ['label', ({ stimulus }) => stimuli[stimulus].id],
    ['kind', ({ stimulus }) => stimuli[stimulus].kind],
    ['repeat', ({ repeat }) => repeat],
  ];
  return table(columns, played);
}

/** Gives the number of stimuli, and what to know before playing them. */
export async function exportStimuli(
  analysis: Analysis,
  folder: string,
  options: StimulusOptions,
  context: Context,
): Promise<{ count: number; warnings: string[] }> {
  const presentation = presentationOf(options);
  await checkStimuliFolder(folder, context);
  const stimuli = await chooseStimuli(analysis, options, context);
  const { sounds: made, transform } = await soundsOf(stimuli, analysis.grid, context);
  const { sounds, levelDb } = matched(made, presentation);
  const playlist = playlistOf(sounds, presentation);
  const guesses = stimuli.filter(({ inGap }) => inGap).length;
  const songs = [...new Set(stimuli.flatMap(({ song }) => song ?? []))];
  const [doubtful, spared] = [
    songs.filter(({ isDoubtful }) => isDoubtful),
    songs.filter(({ changed }) => changed.length === 0),
  ];
  const warnings = [
    doubtful.length > 0 &&
      `${plural(doubtful.length, 'song')}, such as ${doubtful[0].id}, may not be whole: a sound in or beside it is excluded, or may be another bird’s. Listen first.`,
    spared.length > 0 && `There was no note to change in ${plural(spared.length, 'song')}, such as ${spared[0].id}.`,
    levelDb < presentation.levelDb && `Some would clip at ${presentation.levelDb} dB, so all are at ${levelDb} dB.`,
    transform.sampleRate > analysis.grid.sampleRate &&
      `The recordings’ rate of ${analysis.grid.sampleRate} Hz leaves no room for the changes, so all are written at ${transform.sampleRate} Hz. Check that your player and loudspeaker reach the highest.`,
    guesses > 0 && `No recorded call is near ${plural(guesses, 'step')} of the morph. See in_gap in stimuli.csv.`,
  ].filter((warning) => warning !== false);
  const { revisions, settings } = analysis;
  const record = { version: VERSION, revisions, analysis: settings, ...options, ...presentation, levelDb, warnings };
  const write = async (staging: string): Promise<void> => {
    stimuli.forEach((stimulus, i) => save(staging, fileOf(stimulus), syntheticWav(sounds[i], stimulus.id, 16)));
    save(staging, PLAYLIST, syntheticWav(playlist.sound, 'playlist', 16));
    save(staging, 'stimuli.csv', stimuliTable(stimuli, sounds, levelDb, bandOf(analysis, options, transform)));
    save(staging, 'playlist.csv', playlistTable(stimuli, playlist.played));
    save(staging, 'stimuli.json', `${JSON.stringify(record, undefined, 2)}\n`);
  };
  await writeOutputFolder(folder, write, context);
  return { count: stimuli.length, warnings };
}
