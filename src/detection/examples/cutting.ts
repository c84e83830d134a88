// Whether the examples are just what detection cuts out. If so, its cuts give the finds their boxes, and a match that is
// only a part of a longer sound is suspect.
import { mapTask, type Context } from '../../core/tasks.js';
import { median } from '../../numerics/summary.js';
import { lengthOf, sharedShare, spread } from '../pieces.js';
import { energyTask } from '../search.js';
import { completeSettings, suggestSettings } from '../settings.js';
import type { Band, DetectionSettings, Stretch } from '../types.js';

/** Of `tried` examples, all but one must share `least` of their span with a cut, and the middle one `usual`. */
const AGREEMENT = { tried: 7, fewest: 3, least: 0.6, usual: 0.75 };
/** A break within an example may be this share of its length. */
const CATCH_SHARE = 0.15;

/** The settings that cut the examples out, as notes, as notes with a break in them, or else as songs. */
export async function settingsThatCut(
  examples: readonly Stretch[],
  band: Band,
  context: Context,
): Promise<DetectionSettings | undefined> {
  if (examples.length < AGREEMENT.fewest) return undefined;
  const tried = spread(examples, AGREEMENT.tried);
  const recordings = new Map(tried.map(({ recording }) => [recording.name, recording]));
  const suggestion = await suggestSettings([...recordings.values()], band, context);
  const catchSeconds = CATCH_SHARE * median(examples.map(lengthOf));
  for (const options of [{ unit: 'note' }, { unit: 'note', gapSeconds: catchSeconds }, { unit: 'whole' }] as const) {
    const settings = completeSettings(options, suggestion);
    const cuts = await mapTask(
      energyTask,
      tried.map((example) => ({ piece: example, settings })),
      context,
    );
    const shares = tried.map((example, i) => Math.max(0, ...cuts[i].map((cut) => sharedShare(cut, example))));
    if (shares.filter((share) => share < AGREEMENT.least).length <= 1 && median(shares) >= AGREEMENT.usual)
      return settings;
  }
  return undefined;
}
