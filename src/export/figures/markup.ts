// Builds HTML and SVG in which users' text is always text.

/** Markup that is safe to insert as it is. */
export interface Markup {
  readonly source: string;
}

type Part = Markup | string | number | false | undefined | readonly Part[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** XML allows no control characters, even escaped. */
const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => ENTITIES[character]).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');

function sourceOf(part: Part): string {
  if (part === false || part === undefined) return '';
  if (typeof part === 'number') return String(Number(part.toFixed(2)));
  if (typeof part === 'string') return escaped(part);
  return 'source' in part ? part.source : part.map(sourceOf).join('');
}

/** A template tag. Strings put into it are escaped, and markup is not. */
export function markup(pieces: TemplateStringsArray, ...parts: readonly Part[]): Markup {
  return { source: pieces.reduce((source, piece, i) => source + sourceOf(parts[i - 1]) + piece) };
}

export function dataUri(type: string, bytes: Uint8Array | string): Markup {
  return { source: `data:${type};base64,${Buffer.from(bytes).toString('base64')}` };
}
