// Dates and clock times, as a time column in seconds.

const DAY = 86400;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

const DATE =
  String.raw`\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(?:\d{4}|\d\d)|` +
  String.raw`\d\d?[- ][a-z]{3,9}[- ](?:\d{4}|\d\d)|[a-z]{3,9} \d\d?,? \d{4}|\d+ days?`;
const CLOCK = String.raw`(\d{1,4}):([0-5]\d)(?::([0-5]\d|60))?(?:[.,](\d+)|:(\d{3}))? ?([ap]m)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?`;
const STAMP = new RegExp(`^(?:(${DATE})(?:$|[T_ ]|, ))?(?:${CLOCK})?$`, 'i');
const AROUND_SECONDS = /^([^:]*:\d\d:)\d\d(?:[.,]\d+)?(.*)$/;
const [ZERO, POINT, COMMA] = Buffer.from('0.,');

export const isClock = (text: string): boolean => text !== '' && STAMP.test(text);
export const hasTimeOfDay = (text: string): boolean => text.includes(':');

/** The value of text such as 07 or 07.250; NaN for anything else. */
function secondsIn(text: string, from: number, to: number): number {
  let [digits, scale] = [0, 1];
  for (let i = from; i < to; i++) {
    const code = text.charCodeAt(i);
    if (i === from + 2 ? code !== POINT && code !== COMMA : code < ZERO || code > ZERO + 9) return NaN;
    if (i !== from + 2) digits = 10 * digits + code - ZERO;
    if (i > from + 2) scale *= 10;
  }
  return to - from >= 2 && digits < 60 * scale ? digits / scale : NaN;
}

/** Days since 1970; NaN where there is no such date. */
function dayNumber(date: string, dayFirst: boolean): number {
  if (/days?$/i.test(date)) return parseInt(date);
  const parts = date.split(/[-/., ]+/);
  const named = parts.findIndex((part) => /^[a-z]/i.test(part));
  const [a, b, c] = parts.map((part, i) => (i === named ? MONTHS.indexOf(part.slice(0, 3).toLowerCase()) + 1 : +part));
  const startsWithDay = named < 0 ? dayFirst || date.includes('.') : named === 1;
  const [year, month, day] = named < 0 && parts[0].length === 4 ? [a, b, c] : startsWithDay ? [c, b, a] : [c, a, b];
  const moment = new Date(Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day));
  return moment.getUTCMonth() === month - 1 && moment.getUTCDate() === day ? moment.getTime() / (1000 * DAY) : NaN;
}

/** Collects a column of stamps. They count from the first day's midnight, which keeps their fractions exact. */
export class ClockColumn {
  /** Dates such as 01/02/2024 fit both orders, and nothing in the column tells which is meant. */
  ambiguous = false;
  /** Where the date changes. */
  private readonly dates: { index: number; text: string }[] = [];
  /** After how many seconds the clock starts again; 0 until a stamp has a time of day. */
  private period = 0;

  /** The last stamp that was parsed in full, around its seconds. The next is most often in the same minute. */
  private minute?: { before: string; after: string; start: number };

  constructor(readonly values: Float64Array) {}

  readonly readClock = (index: number, text: string): boolean => {
    const { minute } = this;
    if (minute && text.startsWith(minute.before) && text.endsWith(minute.after)) {
      const seconds = secondsIn(text, minute.before.length, text.length - minute.after.length);
      this.values[index] = minute.start + seconds;
      if (!Number.isNaN(seconds)) return true;
    }
    const parts = text === '' ? null : STAMP.exec(text);
    if (!parts) return false;
    const [, date, , , first, second, third, fraction = parts[8], , half, zoneHours, zoneMinutes = 0] = parts;
    if (date && date !== this.dates.at(-1)?.text) this.dates.push({ index, text: date });
    let seconds = 0;
    this.minute = undefined;
    if (first !== undefined) {
      // Spreadsheets show minutes and seconds as 12:34.5, and hours and minutes as 12:34.
      const inMinutes = third === undefined && fraction !== undefined;
      const hours = half ? (+first % 12) + (/p/i.test(half) ? 12 : 0) : +first;
      seconds = inMinutes ? 60 * +first + +second : 3600 * hours + 60 * +second + +(third ?? 0);
      if (zoneHours) seconds -= 3600 * +zoneHours + (zoneHours.startsWith('-') ? -60 : 60) * +zoneMinutes;
      const [, before, after] = (third && parts[8] === undefined && AROUND_SECONDS.exec(text)) || [];
      if (before) this.minute = { before, after, start: seconds - +third };
      if (fraction) seconds += +fraction / 10 ** fraction.length;
      this.period = inMinutes ? 3600 : DAY;
    }
    this.values[index] = seconds;
    return true;
  };

  /** Adds the days, once every stamp is in. */
  finish(): void {
    if (this.dates.length === 0) return this.unwrap();
    const days = this.days();
    const origin = days.find(Number.isFinite) ?? NaN;
    this.dates.forEach(({ index }, i) => {
      const stop = this.dates[i + 1]?.index ?? this.values.length;
      for (let k = index; k < stop; k++) this.values[k] += (days[i] - origin) * DAY;
    });
    if (this.ambiguous) this.values.fill(NaN);
  }

  /** Of day-first and month-first, the order that makes more dates real; failing that, the one with no leap of a month. */
  private days(): number[] {
    const [dayFirst, monthFirst] = [true, false].map((order) => {
      const days = this.dates.map(({ text }) => dayNumber(text, order));
      const real = days.filter(Number.isFinite);
      return { days, real: real.length, span: Math.abs(real[real.length - 1] - real[0]) };
    });
    if (dayFirst.real !== monthFirst.real) return (dayFirst.real > monthFirst.real ? dayFirst : monthFirst).days;
    this.ambiguous = this.period === 0 && dayFirst.real > 0 && dayFirst.span !== monthFirst.span;
    return (dayFirst.span <= monthFirst.span ? dayFirst : monthFirst).days;
  }

  /** A clock that falls by more than half its period has passed midnight, or the full hour. */
  private unwrap(): void {
    const { values, period } = this;
    let [previous, added] = [-Infinity, 0];
    for (let i = 0; i < values.length; i++) {
      if (Number.isNaN(values[i])) continue;
      if (values[i] < previous - period / 2) added += period;
      previous = values[i];
      values[i] += added;
    }
  }
}
