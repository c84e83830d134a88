import { wordsOf } from './names.js';

/** Units that convert into one another, each as a multiple of the smallest. */
const FAMILIES: readonly Readonly<Record<string, number>>[] = [
  { mg: 1, g: 1e3, kg: 1e6 },
  { mm: 1, cm: 10, m: 1e3, km: 1e6 },
  { ms: 1, s: 1e3, min: 6e4, h: 3.6e6 },
  { hz: 1, khz: 1e3 },
];
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(gr|gram(me)?)$/, 'g'],
  [/^met(er|re)$/, 'm'],
  [/^sec(ond)?$/, 's'],
  [/^minute$/, 'min'],
  [/^(hr|hour)$/, 'h'],
  [/^(°|o|deg(rees?)?) ?c$/, '°c'],
];
const OTHERS = /^(%|‰|°|°[cf]|db ?\(?[ac]?\)?|m\/s|km\/h|ha|ft|m2|km2|d|day|yr|year|lux|hpa)$/;

/** One spelling for each unit, whatever its case, number or full stop. */
export function unitKey(written: string): string {
  const plain = written
    .toLowerCase()
    .replace(/\.$/, '')
    .replace(/(?<=\p{L}{2})s$/u, '');
  return SPELLINGS.find(([pattern]) => pattern.test(plain))?.[1] ?? plain;
}

const familyOf = (unit: string): (typeof FAMILIES)[number] | undefined =>
  FAMILIES.find((family) => Object.hasOwn(family, unit));

/** A capital letter straight after a number, as in `3M`, is more likely part of a code. */
export function isKnownUnit(written: string): boolean {
  return !/^[A-Z]$/.test(written) && (familyOf(unitKey(written)) !== undefined || OTHERS.test(unitKey(written)));
}

/** What a number in one unit is multiplied by to be in the other. Undefined if they measure different things. */
export function conversion(from: string, to: string): number | undefined {
  if (from === to || [from, to].every((unit) => /^°?c$/.test(unit))) return 1;
  const family = familyOf(from);
  return family && family === familyOf(to) ? family[from] / family[to] : undefined;
}

/** The unit that a name such as `mass_g` or `Peak (kHz)` ends in, if it converts into `unit`. */
export function unitInName(name: string, unit: string): string | undefined {
  const last = unitKey(wordsOf(name.replace(/kHz/, 'khz')).slice(1).at(-1) ?? '');
  return conversion(unit, last) === undefined ? undefined : last;
}
