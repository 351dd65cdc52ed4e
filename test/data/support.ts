import { readFileSync } from 'node:fs';
import { readDataFile } from '../../src/data';

export const FIXTURES = new URL('binary/fixtures/', import.meta.url);
export const fixture = (name: string) => readFileSync(new URL(name, FIXTURES));

/** The signals that binary/fixtures/make.py writes. */
export const t = Array.from({ length: 12 }, (_, k) => k / 2);
export const u = t.map((_, k) => (k - 5) / 7);
export const y = t.map((_, k) => k * k - 20);

export const read = (content: string | Uint8Array, name = 'run.csv') =>
  readDataFile(name, typeof content === 'string' ? Buffer.from(content) : content);

/** Every numeric column, under its name, or else as "variable#number". */
export async function signalsOf(content: string | Uint8Array, name?: string) {
  const { columns } = await read(content, name);
  const numeric = columns.filter(({ isText }) => !isText);
  return Object.fromEntries(numeric.map((c) => [c.name ?? `${c.variable ?? ''}#${c.number}`, [...c.values()]]));
}

/** Seeded numbers between 0 and 1. */
export function uniform(seed: number) {
  let state = (seed * 2654435761) % 2147483647;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
