export interface Element {
  readonly attributes: string;
  readonly content: string;
}

/** Each element of one name, which must not nest in itself. It makes one pass, however broken the text is. */
export function* elements(xml: string, name: string): Generator<Element> {
  const tags = new RegExp(String.raw`<(/?)(?:\w{1,20}:)?${name}(?=[\s/>])([^<>]*)>`, 'g');
  let open: { attributes: string; end: number } | undefined;
  for (const { 0: tag, 1: closing, 2: attributes, index } of xml.matchAll(tags)) {
    if (closing && open) yield { attributes: open.attributes, content: xml.slice(open.end, index) };
    else if (attributes.endsWith('/')) yield { attributes, content: '' };
    open = closing || attributes.endsWith('/') ? undefined : { attributes, end: index + tag.length };
  }
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,6}|\d{1,7}));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)),
  );
}

const ATTRIBUTE = /\s(?:\w{1,20}:)?(\w{1,40})=(?:"([^"]*)"|'([^']*)')/g;

export function attribute({ attributes }: Element, name: string): string | undefined {
  for (const [, found, double, single] of attributes.matchAll(ATTRIBUTE))
    if (found === name) return unescapeXml(double ?? single);
  return undefined;
}
