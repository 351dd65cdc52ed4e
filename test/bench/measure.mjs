// Runs the command line and its peers as processes, and prints what they took.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const RUNS = 5;
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The median wall time of a Node process over several runs, with the last run's output. */
export function timeNode(args) {
  const times = [];
  let result;
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    result = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
    times.push((performance.now() - start) / 1000);
    if (result.status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${result.stderr}${result.stdout}`);
  }
  return { seconds: times.sort((a, b) => a - b)[RUNS >> 1], stdout: result.stdout, stderr: result.stderr };
}

/** Times `ddmm run --json` from the start of the process to its end. */
export function timeExperiment({ cli, folder }, experiment) {
  const path = join(folder, 'bench.ddmm.json');
  writeFileSync(path, JSON.stringify(experiment));
  const { seconds, stdout, stderr } = timeNode(['--require', beside('peak-memory.cjs'), cli, 'run', path, '--json']);
  return { seconds, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1e6, report: JSON.parse(stdout) };
}

/** A peer gets every core, whatever this shell limits it to. */
function runPeer(command, args) {
  const unlimited = Object.entries(process.env).filter(([name]) => !/^(OPENBLAS|OMP|MKL)_/.test(name));
  return spawnSync(command, args, { encoding: 'utf8', env: Object.fromEntries(unlimited) });
}

/**
 * The first of `commands` that passes `probe`, as a function from arguments to the seconds that the peer prints.
 * Without one it says so, and the function returns undefined.
 */
function findPeer(name, commands, probe) {
  const command = commands.find((candidate) => runPeer(candidate, probe).status === 0);
  if (!command) {
    console.log(`${name} was not found, so there is no baseline.\n`);
    return () => undefined;
  }
  console.log(`Baseline: ${runPeer(command, probe).stdout.trim()}\n`);
  return (args) => {
    const { status, stdout, stderr } = runPeer(command, args);
    if (status === 0) return Number(stdout);
    // Octave names its error first, and Python last.
    const lines = stderr.trim().split('\n');
    const cause = lines.find((line) => line.startsWith('error:')) ?? lines.at(-1);
    console.log(`The baseline failed: ${cause || 'it was killed, perhaps out of memory'}\n`);
    return undefined;
  };
}

export function findPython(...modules) {
  const versions = modules.map((name) => `'${name}', ${name}.__version__`).join(', ');
  const probe = ['-c', `import ${modules.join(', ')}; print(${versions})`];
  const run = findPeer(`Python with ${modules.join(' and ')}`, ['python3', 'python'], probe);
  return (...args) => run([beside('peers.py'), ...args.map(String)]);
}

export function findOctave() {
  const probe = ['--eval', `pkg load control; printf('Octave %s, control %s', version, ver('control').Version)`];
  const run = findPeer('Octave with its control package', ['octave-cli'], probe);
  return (code) => run(['--eval', `pkg load control; ${code}`]);
}

export const count = (value) => value.toLocaleString('en-US');
export const duration = (seconds) => (seconds === undefined ? 'none' : `${seconds.toPrecision(3)} s`);
export const ratio = (value) => (Number.isNaN(value) ? 'none' : `${value.toFixed(1)}x`);
export const target = (text, met) => `${text}: ${met ? 'met' : 'MISSED'}`;

/** Prints objects with the same keys as a Markdown table. */
export function printTable(rows) {
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => '---'), ...rows.map((row) => Object.values(row))];
  console.log(lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
}
