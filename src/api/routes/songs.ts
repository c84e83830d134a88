import { Hono } from 'hono';
import { z } from 'zod';
import type { Transition } from '../../analysis/sequences/transitions.js';
import { groupBy } from '../../core/group.js';
import {
  repertoiresBy,
  sequenceText,
  sharingSummary,
  singerColumn,
  songSummary,
  transitionSummary,
} from '../../export/song-tables.js';
import { cellsOf } from '../../statistics/design/columns.js';
import { sungIn } from '../../statistics/pitch-and-songs.js';
import { stillPossible } from '../../statistics/design/question.js';
import { suggestColumns } from '../../statistics/design/suggestions.js';
import type { Table } from '../../statistics/words/tables.js';
import { valid } from '../http.js';
import type { Session } from '../session.js';

export interface SongsView {
  /** The column that the groups come from. */
  readonly column: string;
  readonly columns: readonly string[];
  readonly groups: readonly string[];
  readonly hasSongs: boolean;
  /** The rest is of the group that was asked for, or of all the calls, but for `sharing`. */
  readonly summary: Table;
  readonly transitions: readonly Transition[];
  readonly transitionTable: Table;
  readonly sharing: Table;
  /** Every song, by the group that sang it. Each is its notes' ids, in order. A group with no name has the rest. */
  readonly sung: readonly { readonly group: string; readonly songs: readonly (readonly string[])[] }[];
  readonly songCount: number;
  readonly songs: readonly { readonly id: string; readonly firstNote: string; readonly sequence: string }[];
}

const SONGS_LISTED = 100;

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function songRoutes({ workspace }: Session) {
  const wanted = z.object({ column: z.string().optional(), group: z.string().optional() });
  return new Hono().get('/', valid('query', wanted), (c) => {
    const { overview, project } = workspace;
    const { bird } = stillPossible(
      project.design ?? {},
      overview.calls.map(({ call }) => call),
    );
    const sung = sungIn(overview, undefined, bird);
    const singer = singerColumn(sung, bird);
    const { column = singer, group } = c.req.valid('query');
    const [repertoires, cells] = [repertoiresBy(sung, column), cellsOf(sung.calls, column)];
    const shown = group === undefined ? repertoiresBy(sung)[0] : repertoires.find((each) => each.group === group);
    const songs = sung.songs.filter(({ notes }) => group === undefined || notes.every((note) => cells[note] === group));
    const grouping = suggestColumns(sung.calls).flatMap(({ column, readings }) =>
      readings[0] === 'groups' ? column : [],
    );
    const transitions = shown?.transitions ?? [];
    return c.json<SongsView>({
      column,
      columns: [...new Set([column, singer, ...grouping, 'file'])],
      hasSongs: sung.songs.length > 0,
      groups: repertoires.map((each) => each.group),
      summary: songSummary({ ...sung, songs }),
      transitions,
      transitionTable: transitionSummary(transitions),
      sharing: sharingSummary(repertoires, column),
      sung: [
        ...groupBy(sung.songs, ({ notes }) =>
          notes.every((note) => cells[note] === cells[notes[0]]) ? cells[notes[0]] : '',
        ),
      ].map(([name, own]) => ({
        group: name,
        songs: own.map(({ notes }) => notes.map((note) => sung.calls[note].id)),
      })),
      songCount: songs.length,
      songs: songs
        .slice(0, SONGS_LISTED)
        .map((song) => ({ id: song.id, firstNote: sung.calls[song.notes[0]].id, sequence: sequenceText(song) })),
    });
  });
}
