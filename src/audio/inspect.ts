import { withAudio } from './open.js';
import type { AudioInfo, Span } from './types.js';

const MOST_LISTED = 3;

function describeDamage(spans: readonly Span[], sampleRate: number): string {
  const seconds = (frame: number): string => (frame / sampleRate).toFixed(3);
  const places = spans.slice(0, MOST_LISTED).map(({ start, end }) => `from ${seconds(start)} to ${seconds(end)} s`);
  const more = spans.length > MOST_LISTED ? `, and in ${spans.length - MOST_LISTED} more places` : '';
  return `The file is damaged ${places.join(', ')}${more}. Sound is missing there.`;
}

/** What a recording is, with a warning of whatever damage a quick pass finds. */
export function inspectAudio(path: string): Promise<AudioInfo> {
  return withAudio(path, async ({ info, surveyDamage }) => {
    const spans = await surveyDamage();
    return spans.length > 0 ? { ...info, warnings: [...info.warnings, describeDamage(spans, info.sampleRate)] } : info;
  });
}
