// The library's messages serve the command line too. Here they are made to speak of the app's controls, not of flags.

const WITH_OPTIONS = 'under Add, “Tables, with options”';

/** Where the app has what a flag gives. */
const CONTROLS: readonly [flag: RegExp, place: string][] = [
  [/^(covariates|from-name|join-column)$/, 'under Birds and sites'],
  [/^(file|encoding|date-order|min-confidence|table-time|\w+-column)$/, WITH_OPTIONS],
  [/^(channel|offset)$/, 'under File'],
  [/^(bird|places|coordinates|adjust|compare)$/, 'in Variation'],
  [/^(split|join|threshold|band|unit)$/, 'under Detect'],
  [/^types$/, 'in Types'],
];

/** A flag, with any value that follows it, and any others in a list with it. */
const FLAG = String.raw`(?<=^|[\s(])--([a-z][a-z-]+)(?: (?:\d+(?:\.\d+)?|dmy or mdy))?(?: (?:and|or) --[a-z-]+)*(?![\w-]|\.\w)`;

const REWRITES: readonly [RegExp, ((all: string, flag: string) => string)?][] = [
  // Where a message offers both, the flag's half goes.
  [new RegExp(String.raw`\b(?:with|use) ${FLAG},? or (?=[^.]*\bin the app\b)`, 'g')],
  [new RegExp(String.raw`,? or (?:with|leave) ${FLAG}(?: out)?`, 'g')],
  [new RegExp(String.raw` \([^()]*${FLAG}[^()]*\)`, 'g')],
  [new RegExp(String.raw`\bwith ${FLAG}`, 'g'), (_, flag) => placeOf(flag)],
  [
    new RegExp(String.raw`\b(?:[gG]ive|[uU]se) ${FLAG}`, 'g'),
    (all, flag) => `${/^[GU]/.test(all) ? 'Set' : 'set'} it ${placeOf(flag)}`,
  ],
  [new RegExp(FLAG, 'g'), (_, flag) => `the choice ${placeOf(flag)}`],
  [/ in the app\b/g],
];

const placeOf = (flag: string): string => CONTROLS.find(([flags]) => flags.test(flag))?.[1] ?? 'in Settings';

export function inAppWords(message: string): string {
  if (!/(^|[\s(])--[a-z]/.test(message.replace(/“[^”]*”/g, ''))) return message;
  return REWRITES.reduce((text, [pattern, to = () => '']) => text.replace(pattern, to), message);
}
