import { Hono } from 'hono';
import { z } from 'zod';
import type { Overview } from '../../analysis/analysis.js';
import { InputError } from '../../core/errors.js';
import { giveValues } from '../../project/sorting.js';
import { cellsOf, columnsOf, isReading, namesBird, namesRecording } from '../../statistics/design/columns.js';
import { findingNames } from '../../collection/finding.js';
import { holdsGroups, nameCalls, valuesOf } from '../../statistics/naming/name-calls.js';
import { sourceColumn } from '../../statistics/naming/source.js';
import type { Naming } from '../../statistics/naming/types.js';
import { valid } from '../http.js';
import type { Session } from '../session.js';

export interface NamingView {
  /** Those that can be predicted, the likeliest to be wanted first. */
  readonly columns: readonly string[];
  /** Absent where there is none. */
  readonly naming?: Naming;
}

const giving = z.object({
  column: z.string().min(1).max(1000),
  values: z.array(z.tuple([z.string(), z.string().trim().min(1).max(1000)])),
});

function columnsToPredict(overview: Overview): string[] {
  const calls = overview.calls.map(({ call }) => call);
  const all = columnsOf(calls);
  const pipits = new Set([...calls.flatMap(findingNames), ...all.map(sourceColumn)]);
  const rank = (column: string): number => 2 * Number(valuesOf(calls, column).includes('')) + Number(namesBird(column));
  return all
    .filter((column) => !pipits.has(column) && !namesRecording(column) && holdsGroups(cellsOf(calls, column)))
    .filter((column) => !isReading(column, cellsOf(calls, column)))
    .sort((a, b) => rank(b) - rank(a));
}

export const namingOf = ({ workspace, pool }: Session, column: string): Promise<Naming> =>
  nameCalls(workspace.overview, column, workspace.project.design ?? {}, { runner: pool });

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the typed client needs the inferred type
export function namingRoutes(session: Session) {
  const { workspace } = session;
  return new Hono()
    .get('/', valid('query', z.object({ column: z.string() })), async (c) => {
      const columns = columnsToPredict(workspace.overview);
      const column = columns.find((other) => other === c.req.valid('query').column) ?? columns.at(0);
      return c.json<NamingView>({ columns, naming: column ? await namingOf(session, column) : undefined });
    })
    .post('/give', valid('json', giving), (c) => {
      const { column, values } = c.req.valid('json');
      if (column === 'file') throw new InputError('A call’s file cannot be changed.');
      workspace.change(giveValues(workspace.project, column, new Map(values)), 'naming calls');
      return c.json({});
    });
}
