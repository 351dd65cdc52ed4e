// The little XML that a workbook needs. A sheet can have millions of cells, so no tree is built.

const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(
    /&(?:#x([\da-f]{1,5})|#(\d{1,6})|(\w{2,4}));/gi,
    (whole, hex?: string, decimal?: string, name = '') =>
      name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );
}

export interface Element {
  attributes: string;
  content: string;
}

/** The elements of one name, with any prefix. They must not nest. */
export function* elements(xml: string, name: string): Generator<Element> {
  const opening = new RegExp(`<((?:\\w{1,20}:)?${name})(?=[\\s/>])([^<>]*)>`, 'g');
  for (let match = opening.exec(xml); match; match = opening.exec(xml)) {
    const [, tag, attributes] = match;
    const end = attributes.endsWith('/') ? opening.lastIndex : xml.indexOf(`</${tag}>`, opening.lastIndex);
    if (end < 0) return;
    const content = xml.slice(opening.lastIndex, end);
    opening.lastIndex = end;
    yield { attributes, content };
  }
}

/** A function that gives an attribute's value, with any prefix on its name. */
export function attribute(name: string): (element: Element) => string | undefined {
  const pattern = new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  return ({ attributes }) => {
    const match = pattern.exec(attributes);
    const value = match?.[1] ?? match?.[2];
    return value?.includes('&') ? unescapeXml(value) : value;
  };
}

/** The text of a string item, whose runs may each have a font of their own. Phonetic guides come last, and are left out. */
export function richText(content: string): string {
  const runs = [...elements(content.split(/<(?:\w+:)?rPh\b/, 1)[0], 't')];
  return unescapeXml(runs.map((run) => run.content).join(''))
    .replace(/_x000[9AD]_/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}
