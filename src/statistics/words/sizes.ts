// How a measurement differs, in the words and units that an ecologist would use.
import { columnName, figure, setsNamed, stepName, unitOf } from '../format.js';
import type { Effect, Unworded } from '../types.js';
import { coverageText, measurementName, mostCallsLack } from './coverage.js';

/** Writes the sizes of a measurement, all in the unit that suits `typical`. */
function writerFor({ title }: Effect, typical: number): { unit: string; write: (value: number) => string } {
  const own = unitOf(title);
  const [unit, scale] =
    own === ' Hz' && typical >= 1000 ? [' kHz', 1e-3] : own === ' s' && typical < 1 ? [' ms', 1e3] : [own, 1];
  return { unit, write: (value) => figure(value * scale) };
}

function comparativeFor({ name, title }: Effect): string {
  if (name.startsWith('bandwidth')) return 'wider';
  return unitOf(title) === ' s' ? 'longer' : 'higher';
}

/** Empty where the effect has no size. */
export function howText(effect: Effect, comparison: Unworded): string {
  const { difference = effect.slope, low = NaN, high = NaN } = effect.extremes ?? effect;
  if (difference === undefined) return '';
  const { unit, write } = writerFor(effect, Math.abs(difference));
  const [least, most] = difference > 0 ? [low, high] : [-high, -low];
  const amount = `${write(Math.abs(difference))}${unit}`;
  const interval = Number.isFinite(most) ? ` (95% interval ${write(least)} to ${write(most)}${unit})` : '';
  const coverage = coverageText(effect, comparison);
  const name = `${effect.title.replace(/ \([^)]*\)$/, '')}${coverage && `, ${coverage},`}`;
  if (comparison.kind === 'continuous')
    return `${name} ${difference > 0 ? 'rises' : 'falls'} by ${amount} per ${stepName(columnName(comparison.column), comparison.scale)}${interval}.`;
  const names = comparison.groups.map((group) => group.name);
  const [lowest, highest] = difference > 0 ? names : names.toReversed();
  const { extremes } = effect;
  if (!extremes)
    return `${name} is ${amount} ${comparativeFor(effect)} in “${highest}” than in “${lowest}”${interval}.`;
  return `${name} is ${amount} ${comparativeFor(effect)} in “${extremes.highest}” than in “${extremes.lowest}”${interval}, the widest gap${extremes.among < names.length ? ` among the ${extremes.among} groups with several ${setsNamed(comparison.permanova.unit)}` : ''}.`;
}

/** The plainest measurements of pitch and of length. */
const PLAIN = ['peak_freq_hz', 'duration_s'];

/** The strongest of pitch and the strongest of length, or else the two strongest. One that most calls lack is a last resort. */
export function plainest(effects: readonly Effect[], comparison: Unworded): Effect[] {
  const all = effects.filter(
    (effect) => (effect.extremes?.difference ?? effect.difference ?? effect.slope) !== undefined,
  );
  const common = all.filter((effect) => !mostCallsLack(effect, comparison));
  const sized = common.length > 0 ? common : all;
  const found = [/\((Hz)\)$/, /\(s\)$/].flatMap((unit, i) => {
    const alike = sized.filter(({ title }) => unit.test(title));
    return alike.find(({ name, r2 }) => name === PLAIN[i] && 2 * r2 > alike[0].r2) ?? alike.slice(0, 1);
  });
  return found.length > 0 ? sized.filter((effect) => found.includes(effect)) : sized.slice(0, 2);
}

/** The far ends of the intervals of pitch and length. */
export function missedText(effects: readonly Effect[], comparison: Unworded): string[] {
  const plain = effects.filter(({ name }) => PLAIN.includes(name));
  const limits = (plain.length > 0 ? plain : effects.slice(0, 1)).flatMap((effect) => {
    const { low = NaN, high = NaN } = effect.extremes ?? effect;
    const most = Math.max(-low, high);
    const { unit, write } = writerFor(effect, most);
    return Number.isFinite(most) ? `${write(most)}${unit} in ${measurementName(effect, comparison)}` : [];
  });
  if (limits.length === 0) return [];
  const what = comparison.kind === 'groups' ? 'A difference' : 'A change';
  const step = comparison.kind === 'groups' ? '' : ` per ${stepName(columnName(comparison.column), comparison.scale)}`;
  return [
    `This does not show that there is none. ${what}${step} of up to ${limits.join(', or ')}, could have been missed.`,
  ];
}
