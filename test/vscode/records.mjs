// Records of y[t+1] = 0.5 y[t] + gain u[t]. Its transfer function gain / (z - 0.5) gives the tests their expected values.

/** Seeded, and rich enough to determine every moment. */
export function noise(count) {
  let seed = 7;
  return Array.from({ length: count }, () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5);
}

/** A constant and a quarter of the sampling rate: informative at z = 1 and z = ±i alone. */
export const twoTones = (count) => Array.from({ length: count }, (_, t) => [2, 1, 0, 1][t % 4]);

export function respond(u, { gain = 1, start = 0.3 } = {}) {
  const y = [start];
  for (let t = 1; t < u.length; t++) y.push(0.5 * y[t - 1] + gain * u[t - 1]);
  return y;
}

export const csv = (u, y = respond(u)) => `drive,response\n${u.map((value, t) => `${value},${y[t]}\n`).join('')}`;

/** An experiment on `file`, with each of `entries` on a line of its own. */
export const experiment = (entries = [], file = 'run.csv') =>
  `{\n  // A comment.\n  "data": { "file": ${JSON.stringify(file)}, "u": "drive", "y": "response" },\n${entries.map((entry) => `  ${entry},\n`).join('')}}\n`;

/** As an oscilloscope saves it: settings above the numbers, a row of units, and Windows line ends. */
export function scopeCsv() {
  const u = noise(400);
  const y = respond(u);
  const rows = u.map((value, t) => [t * 1e-3, value, y[t]].map((number) => number.toExponential(5)).join(','));
  return ['Model,DSO-1204', 'Firmware,2.01', '', 'Time,CH1,CH2', 's,V,V', ...rows, ''].join('\r\n');
}
