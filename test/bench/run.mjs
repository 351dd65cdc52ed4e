// The benchmarks of docs/benchmarks.md. Usage: node test/bench/run.mjs [--cli FILE] [SECTION...]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const SECTIONS = {
  qr: async (bench) => (await import('./moments.mjs')).benchAgainstQr(bench),
  memory: async (bench) => (await import('./moments.mjs')).benchMemory(bench),
  model: async (bench) => (await import('./model.mjs')).benchModel(bench),
  csv: async (bench) => (await import('./csv.mjs')).benchCsv(bench),
  editor: async (bench) => (await import('./editor.mjs')).benchEditor(bench),
};

const { values, positionals } = parseArgs({ options: { cli: { type: 'string' } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(2);
}
const cli = resolve(values.cli ?? fileURLToPath(new URL('../../dist/cli.js', import.meta.url)));

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, ${memory}, ${process.platform}, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  console.log(`\n## ${name}\n`);
  const folder = mkdtempSync(join(tmpdir(), 'ddmm-bench-'));
  try {
    await SECTIONS[name]({ cli, folder });
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
