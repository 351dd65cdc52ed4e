import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Analyser } from '../../src/experiment/analyse';
import { DISK } from '../../src/experiment/files';

export const EXAMPLES = fileURLToPath(new URL('../../media/examples', import.meta.url));

export const textOf = (experiment: object) =>
  JSON.stringify(experiment, (_, value) => (value instanceof Float64Array ? Array.from(value) : value), 1);

/** As if the experiment lay beside the examples. */
export async function analyse(experiment: string | object) {
  const text = typeof experiment === 'string' ? experiment : textOf(experiment);
  return (await new Analyser(DISK).analyse(join(EXAMPLES, 'test.ddmm.json'), text)).report;
}

export const CIRCUIT = { data: { file: 'circuit.csv', u: 'voltage', y: 'current', atRest: false }, order: 4 };
