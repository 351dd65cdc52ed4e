// Puts a record's channels on one even time grid, and finds its step.
import type { Progress } from '../../linalg/progress';
import { LIMITS } from '../../moments/limits';
import type { Finding } from '../findings';
import type { Fix, JsonPath } from '../report';
import { grouped, quoted } from '../wording';
import { refusal, setting } from './refusal';
import { naturalStep, resample } from './resample';
import { longestRun, narrowing, placeName, type Signal } from './signal';
import { secondsPerUnit, statedSampleTime, type TimeColumn } from './time-column';
import { measureSteps, simplest, usualStep, type Steps } from './time-steps';

export interface Clock extends Signal {
  kind: TimeColumn['kind'];
}

export interface Channel extends Signal {
  clock?: Clock;
}

export interface Timing {
  /** One entry for each channel. */
  values: Float64Array[];
  /** Seconds. `isSure` unless a time column without a unit was taken to be in seconds. */
  sampleTime?: { seconds: number; isSure: boolean };
  findings: Finding[];
}

interface MeasuredClock extends Clock {
  steps: Steps;
  /** Seconds for each of its units; undefined where the file does not say. */
  unit?: number;
}

/** Sample times closer than this, relatively, are the same. */
export const SAME_STEP = 0.01;
/** Resampling any finer would invent nearly every sample. */
const FINEST_RESAMPLING = 20;

export const seconds = (value: number): string => `${Number(value.toPrecision(4))} s`;
export const isSameStep = (a: number, b: number): boolean => Math.abs(a / b - 1) <= SAME_STEP;
/** Whether a step that was taken to be in seconds is `meant` in ms, µs or ns. */
export const differsByUnit = (step: number, meant: number): boolean => [1e-3, 1e-6, 1e-9].some((unit) => isSameStep(step * unit, meant));

const resampling = (record: JsonPath): Fix => setting('Resample onto even time steps', [...record, 'resample'], true);

function measure(clock: Clock): MeasuredClock {
  const steps = measureSteps(clock.values);
  if (steps.kind === 'backwards') {
    const trouble =
      steps.longest > 0
        ? `goes back at ${placeName(clock, steps.worst)}. If a new run starts there, make each run a record, with "range"`
        : steps.shortest < 0
          ? 'runs backwards. Sort the samples from the oldest to the newest'
          : 'never changes. Set "time" to another column';
    throw refusal('time-out-of-order', `The time in ${quoted(clock.name)} ${trouble}.`, clock.path);
  }
  if (!clock.source) return { ...clock, steps, unit: 1 };
  const stated = statedSampleTime(clock.source.file);
  if (clock.kind === 'counter') return { ...clock, steps, unit: stated };
  const scale = stated && [1, 1e-3, 1e-6, 1e-9].find((unit) => isSameStep(steps.mean * unit, stated));
  return { ...clock, steps, unit: secondsPerUnit(clock.source.column) ?? scale ?? (steps.mean === 1 ? stated : undefined) };
}

function stepRange({ steps, unit, kind }: MeasuredClock): string {
  const show = (step: number): string => (kind === 'counter' && !unit ? String(step) : seconds(step * (unit ?? 1)));
  return `from ${show(steps.shortest)} to ${show(steps.longest)}`;
}

function refuseUneven(clock: MeasuredClock, record: JsonPath): never {
  const { values: times, steps, name, path } = clock;
  const usual = usualStep(times);
  const [first, last] = longestRun(times.length - 1, (i) => Math.abs(times[i + 1] - times[i] - usual) <= 0.1 * usual);
  const message =
    `The steps of ${quoted(name)} are uneven, ${stepRange(clock)}, with the worst at ${placeName(clock, steps.worst)}. ` +
    'Moments need evenly spaced samples. Set "resample": true to interpolate them, or "range" to an even part.';
  const narrowed = last - first > times.length / 4 ? narrowing(clock, [first, last + 1], record) : [];
  throw refusal('uneven-sampling', message, path, { fixes: [resampling(record), ...(narrowed ?? [])] });
}

/** Whether two even clocks tick together, to a tenth of a step. */
function areAligned(a: MeasuredClock, b: MeasuredClock): boolean {
  if (a.kind === 'counter' || b.kind === 'counter') return !a.unit || !b.unit || isSameStep(a.steps.mean * a.unit, b.steps.mean * b.unit);
  const apart = (index: number): number => Math.abs(a.values[index] * (a.unit ?? 1) - b.values[index] * (b.unit ?? 1));
  return Math.max(apart(0), apart(a.values.length - 1)) <= 0.1 * a.steps.mean * (a.unit ?? 1);
}

function sampleTimeOf(clock: MeasuredClock | undefined, channels: Channel[]): Timing['sampleTime'] {
  const stated = channels.map(({ source }) => source && statedSampleTime(source.file)).find(Boolean);
  if (!clock || (clock.kind === 'counter' && !clock.unit)) return stated ? { seconds: stated, isSure: true } : undefined;
  const { steps, values, unit = 1 } = clock;
  const doubt = (steps.longest - steps.shortest) / (values.length - 1) + 1e-14 * steps.mean;
  const step = simplest(steps.mean * unit, doubt * unit);
  return { seconds: stated && Math.abs(stated / step - 1) < 1e-3 ? stated : step, isSure: clock.unit !== undefined };
}

function resampled(channels: Channel[], clocks: Map<Clock, MeasuredClock>, record: JsonPath, wanted: number | undefined, progress: Progress): Timing {
  const path = [...record, 'resample'];
  const all = [...clocks.values()];
  const natural = Math.min(...all.map(({ values, steps, unit = 1 }) => naturalStep(values, steps) * unit));
  const isUnitless = all.every(({ unit }) => unit === undefined);
  const isCounted = isUnitless && all[0].kind === 'counter';
  const step = !wanted || isCounted || (isUnitless && differsByUnit(natural, wanted)) ? simplest(natural, 1e-14 * natural) : wanted;
  const start = Math.max(...all.map(({ values, unit = 1 }) => values[0] * unit));
  const end = Math.min(...all.map(({ values, unit = 1 }) => values[values.length - 1] * unit));
  const count = Math.floor((end - start) / step + 1e-6) + 1;
  if (count < 2) {
    const cause = end <= start ? 'The signals were recorded at different times' : `The record is shorter than a step of ${seconds(step)}`;
    throw refusal('too-few-samples', `${cause}, so nothing is left to resample. Check their times and "sampleTime".`, path);
  }
  if (step < natural / FINEST_RESAMPLING || count > LIMITS.samples) {
    const message = `Resampling steps of about ${seconds(natural)} at ${seconds(step)} would invent most of ${grouped(count)} samples. Raise "sampleTime", or remove it.`;
    throw refusal('limit-exceeded', message, path);
  }
  const values = channels.map(({ clock, values }) => {
    const { values: times, unit = 1 } = clocks.get(clock as Clock) as MeasuredClock;
    return resample(times, values, { start: start / unit, step: step / unit, count }, progress);
  });
  return { values, sampleTime: isCounted ? undefined : { seconds: step, isSure: !isUnitless }, findings: [] };
}

function requireEqualLengths(channels: Channel[], record: JsonPath, canResample: boolean): void {
  const [first] = channels;
  const other = channels.flatMap((channel) => [channel, channel.clock ?? channel]).find(({ values }) => values.length !== first.values.length);
  if (!other) return;
  const message =
    `${quoted(other.name)} has ${grouped(other.values.length)} samples, but ${quoted(first.name)} has ${grouped(first.values.length)}. ` +
    'The signals of a record are sampled together: give them the same length, or set "range".';
  const shortest = Math.min(...channels.map(({ values }) => values.length), other.values.length);
  const fixes = [...(canResample ? [resampling(record)] : []), ...(narrowing(first, [1, shortest], record) ?? [])];
  throw refusal('unequal-lengths', message, other.path, { fixes });
}

/** `resampleAt` is present where the record may be resampled, with the step that is wanted, if any. */
export function alignChannels(channels: Channel[], record: JsonPath, resampleAt: { step?: number } | undefined, progress: Progress): Timing {
  const isTimed = channels.every(({ clock, values }) => clock?.values.length === values.length && values.length > 1);
  const clocks = new Map<Clock, MeasuredClock>();
  if (!isTimed || !resampleAt) requireEqualLengths(channels, record, isTimed);
  for (const { clock } of channels) if (clock && clock.values.length > 1 && !clocks.has(clock)) clocks.set(clock, measure(clock));
  const all = [...clocks.values()];
  const main = all.find(({ kind }) => kind !== 'counter') ?? all.at(0);
  const apart = main && all.find((clock) => clock.values.length !== main.values.length || !areAligned(main, clock));
  const timing: Timing = { values: channels.map(({ values }) => values), sampleTime: sampleTimeOf(main, channels), findings: [] };

  if (resampleAt) {
    const [own, wanted] = [timing.sampleTime, resampleAt.step];
    const keepsStep = !own || !wanted || Math.abs(own.seconds / wanted - 1) < 1e-6 || (!own.isSure && differsByUnit(own.seconds, wanted));
    if (!main) {
      const message = 'There is no time column to resample by, so the samples are taken as evenly spaced. Set "time", or remove "resample".';
      return { ...timing, findings: [{ code: 'missing-time', severity: 'warning', message, path: [...record, 'resample'] }] };
    }
    if (!apart && keepsStep && all.every(({ steps }) => steps.kind === 'even')) return timing;
    const timed = channels.map((channel) => ({ ...channel, clock: channel.clock ?? [...clocks.keys()][0] }));
    return resampled(timed, clocks, record, wanted, progress);
  }
  const uneven = all.find(({ steps }) => steps.kind === 'uneven');
  if (uneven) refuseUneven(uneven, record);
  if (main && apart) {
    const span = ({ values, unit = 1 }: MeasuredClock): string => `${seconds(values[0] * unit)} to ${seconds(values[values.length - 1] * unit)}`;
    const message =
      `The signals were not sampled together: one runs from ${span(main)}, and another from ${span(apart)}. ` +
      'Set "resample": true to put them on the same times, or "time" to the one that is right for all.';
    throw refusal('uneven-sampling', message, apart.path, { fixes: [resampling(record)] });
  }
  const jittery = all.find(({ steps }) => steps.kind === 'jitter');
  if (jittery) {
    const message =
      `The steps of ${quoted(jittery.name)} vary ${stepRange(jittery)}, and are taken as even, which blurs high frequencies. ` +
      'If the times are accurate, set "resample": true.';
    timing.findings.push({ code: 'sampling-jitter', severity: 'warning', message, path: jittery.path, fixes: [resampling(record)] });
  }
  return timing;
}
