import { describe, expect, test } from 'vitest';
import { fixture, read, signalsOf, t, u, y } from '../support';

const signals = (name: string) => signalsOf(fixture(name), name);
const lifted = y.map((value) => value + 20);
const flag = y.map((value) => Number(value > 0));
const integers = Object.fromEntries(
  [8, 16, 32, 64].flatMap((bits) => [
    [`int${bits}`, y],
    [`uint${bits}`, lifted],
  ]),
);

describe('NumPy', () => {
  test('a matrix', async () => expect(await signals('columns.npy')).toEqual({ '#1': u, '#2': y }));

  test('either byte order and memory order, in rows or columns', async () => {
    const names = ['rows', 'fortran', 'big', 'big_fortran_rows', 'padded'];
    expect(await signals('layouts.npz')).toEqual(
      Object.fromEntries(
        names.flatMap((name) => [
          [`${name}#1`, u],
          [`${name}#2`, y],
        ]),
      ),
    );
  });

  test('every real type', async () => {
    expect(await signals('types.npz')).toEqual({ ...integers, float16: y, float32: y, big_int32: y, flag });
  });

  test('a structured array with dates', async () => {
    const { stamp, ...rest } = await signals('structured.npy');
    expect(rest).toEqual({ u, 'rig.y': y, 'pair#1': u, 'pair#2': y });
    expect(stamp.map((time) => time - stamp[0])).toEqual(t);
  });

  test('what is no signal is passed over, and nothing is unpickled', async () => {
    expect(await signals('mixed.npz')).toEqual({ u, y });
    expect((await read(fixture('mixed.npz'))).scalars).toEqual({ Ts: 0.5 });
  });
});

describe('MATLAB and Octave', () => {
  const common = { u, 'rows#1': u, 'rows#2': y };

  test.each([
    ['scipy-v5.mat', '5'],
    ['scipy-v7.mat', '7'],
    ['h5py-v73.mat', '7.3'],
  ])('%s, with structs', async (name, version) => {
    expect(await signals(name)).toEqual({
      ...common,
      'out.deep.y': y,
      'scope.time': t,
      'scope.signals(1).values': u,
      'scope.signals(2).values#1': u,
      'scope.signals(2).values#2': y,
    });
    expect(await read(fixture(name))).toMatchObject({
      format: `MATLAB v${version}`,
      scalars: { Ts: 0.5, 'out.gain': 3 },
    });
  });

  test('version 4', async () => expect(await signals('scipy-v4.mat')).toEqual(common));

  test('every real type', async () =>
    expect(await signals('octave-v7.mat')).toEqual({ ...integers, flag, single: y, paged: y }));

  test("Octave's text, whatever its extension", async () => {
    expect(await signalsOf(fixture('octave.txt'), 'run.mat')).toEqual({
      ...common,
      t,
      'out.deep.y': y,
      holes: [1, NaN, -Infinity],
    });
    expect((await read(fixture('octave.txt'))).scalars).toEqual({ Ts: 0.5, 'out.gain': 3 });
  });
});

test.each(['uint8', 'int16', 'int24', 'int32', 'float32', 'float64'])(
  'WAV of %s is read to full scale',
  async (type) => {
    expect(await signals(`${type}.wav`)).toEqual({ '#1': y.map((v) => v / 128), '#2': y.map((v) => -v / 128) });
    expect((await read(fixture(`${type}.wav`))).sampleTime).toBe(1 / 8000);
  },
);

describe('SPICE', () => {
  test.each(['ngspice-binary.raw', 'ngspice-text.raw'])("%s holds an RC circuit's ramp response", async (name) => {
    const found = await signals(name);
    expect(found.time.at(-1)).toBeCloseTo(1e-3, 12);
    found.time.forEach((seconds, i) => {
      const ms = 1000 * seconds;
      expect(found['v(in)'][i]).toBeCloseTo(ms, 9);
      expect(found['v(out)'][i]).toBeCloseTo(ms - 1 + Math.exp(-ms), 3);
    });
  });

  test("LTspice's binary form: UTF-16, single precision and signed times", async () => {
    const header =
      'Title: * rc.asc\nDate: today\nPlotname: Transient Analysis\nFlags: real forward\nNo. Variables: 2\nNo. Points: 12\n' +
      'Offset: 0\nCommand: Linear Technology Corporation LTspice XVII\nVariables:\n\t0\ttime\ttime\n\t1\tV(out)\tvoltage\nBinary:\n';
    const body = Buffer.alloc(12 * 12);
    t.forEach((time, i) => body.writeFloatLE(y[i], body.writeDoubleLE(i % 3 === 1 ? -time : time, 12 * i)));
    expect(await signalsOf(Buffer.concat([Buffer.from(header, 'utf16le'), body]))).toEqual({ time: t, 'V(out)': y });
  });

  test('a frequency sweep is refused', () => expect(read(fixture('ngspice-ac.raw'))).rejects.toThrow(/\.tran/));
});

test.each([
  ['\xd0\xcf\x11\xe0\xa1\xb1', /old or password-protected Excel/],
  ['\x1f\x8b\x08\x00', /compressed archive/],
  ['PAR1\x15\x04', /Parquet/],
  ['version https://git-lfs.github.com/spec/v1', /Git LFS/],
  ['{"u": [1, 2]}', /JSON/],
  ['\x01\x02\x03\x04\x05\x06\x07', /neither text nor/],
])('a foreign file is named: %j', (start, message) =>
  expect(read(Buffer.from(start, 'latin1'))).rejects.toThrow(message),
);
