// The real calls that a report shows under each answer, all on one grid.
import { soundOf } from '../../analysis/common/clip.js';
import { mapTask, type Context } from '../../core/tasks.js';
import { examplesToShow } from '../../statistics/format.js';
import { gridToShow } from '../../statistics/examples.js';
import { exampleTask } from './examples.js';
import type { ComparedCalls, Subject } from './types.js';

export async function comparedCalls({ scope, tested, comparisons }: Subject, context: Context): Promise<ComparedCalls> {
  const grid = gridToShow(scope.grid);
  const shown = comparisons.map((comparison) => (comparison.kind === 'untestable' ? [] : examplesToShow(comparison)));
  const inputs = shown.flat().map(({ name, call }) => {
    const sound = soundOf(scope.calls[tested[call]], 'original');
    return { wanted: { kind: 'original' as const, caption: name, sound }, grid };
  });
  const made = await mapTask(exampleTask, inputs, context);
  return { grid, calls: shown.map(({ length }) => made.splice(0, length)) };
}
