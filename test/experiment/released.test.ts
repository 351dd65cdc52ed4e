import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { Analyser } from '../../src/experiment/analyse';
import { DISK } from '../../src/experiment/files';

it('opens a file of format version 1 whole, and reports it in the released fields', async () => {
  const path = fileURLToPath(new URL('released/version-1.ddmm.json', import.meta.url));
  const { report } = await new Analyser(DISK).analyse(path, readFileSync(path, 'utf8'));
  const close = (...values: number[]) => values.map((value) => expect.closeTo(value, 9));
  const known = (re: number, im: number) => ({
    verdict: 'informative',
    value: [[close(re, im)]],
    error: expect.any(Number),
  });
  // The system is 1 / (z - 1/2).
  const model = {
    order: 1,
    stable: true,
    poles: [close(0.5, 0)],
    A: [close(0.5)],
    D: [close(0)],
    numerator: close(0, 1),
    denominator: close(1, -0.5),
  };
  expect(report).toMatchObject({
    version: 1,
    data: { samples: 15, sampleTime: 0.5, inputs: [{ min: -3, max: 3 }], outputs: [{ min: -2, max: 4 }] },
    depth: 1,
    identifiable: true,
    points: [
      { z: [1, 0], moments: [known(2, 0), known(-4, 0)] },
      { z: close(0, 1), moments: [known(-0.4, -0.8)] },
      { z: [-1, 0], moments: [known(-4 / 3, 0)] },
    ],
    models: [
      {
        name: 'placed',
        ...model,
        matches: expect.arrayContaining([expect.objectContaining({ z: [1, 0], derivative: 1 })]),
      },
      model,
    ],
    problems: [],
  });
});
