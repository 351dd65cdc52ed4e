// A date in a workbook is a number of days, which only its cell's style tells from any other number.
import { attribute, elements } from './xml';

const [formatId, formatCode] = [attribute('numFmtId'), attribute('formatCode')];
const DAY_MS = 86_400_000;
/** Day 0 of a workbook, in days since 1970. */
const EPOCH = -25569;

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47);

const isDateFormat = (code: string): boolean =>
  /[dhmsy]/i.test(code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, ''));

/** For each cell style, whether it shows a date or a time. */
export function readDateStyles(xml: string): boolean[] {
  const [formats] = elements(xml, 'numFmts');
  const custom = new Map(
    [...elements(formats?.content ?? '', 'numFmt')].map((format) => [formatId(format), formatCode(format)]),
  );
  const [styles] = elements(xml, 'cellXfs');
  return [...elements(styles?.content ?? '', 'xf')].map((style) => {
    const code = custom.get(formatId(style));
    return code === undefined ? isBuiltInDate(Number(formatId(style))) : isDateFormat(code);
  });
}

/** As a stamp to the millisecond, which is as fine as a spreadsheet keeps time. */
export function stampOf(days: number): string {
  if (!(days >= 0 && days < 2_900_000)) return '#NUM!';
  return new Date(Math.round(days * DAY_MS) + EPOCH * DAY_MS).toISOString().slice(0, -1);
}
