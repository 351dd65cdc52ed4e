// One record, laid out as instruments and programs write theirs. The headers are written for these tests.
import { uniform } from './support';

const random = uniform(7);
/** A first-order system, sampled every millisecond. */
export const INPUT = Array.from({ length: 20 }, () => Math.round(2000 * random() - 1000) / 400);
export const OUTPUT = INPUT.map((_, k) =>
  Number(
    INPUT.slice(0, k)
      .reduce((y, u) => 0.5 * y + u, 0.75)
      .toFixed(5),
  ),
);

type Line = (t: string, u: number, y: number, k: number) => string;
const commas = (line: string) => line.replaceAll('.', ',');
const plain: Line = (t, u, y) => `${t},${u},${y}`;
const spaced: Line = (t, u, y) => ` ${t}  ${u} ${y}`;
const beside = (settings: string[], k: number) => settings[k] ?? settings.at(-1);

const layout = (name: string, header: string, line: Line, u: string | number, y: string | number) => ({
  name,
  text: header + INPUT.map((value, k) => `${line((k / 1000).toFixed(3), value, OUTPUT[k], k)}\n`).join(''),
  u: typeof u === 'string' ? u : { column: u },
  y: typeof y === 'string' ? y : { column: y },
});

export const LAYOUTS = [
  layout(
    'Rigol',
    'X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1e-02,1.0e-03\n',
    (_, u, y, k) => `${k},${u},${y},`,
    'CH1',
    'CH2',
  ),
  layout(
    'Rigol, no time',
    'CH1,CH2,Start,Increment,\nVolt,Volt,-1e-02,1e-03\n',
    (_, u, y) => `${u},${y},`,
    'CH1',
    'CH2',
  ),
  layout(
    'Rigol, one header row',
    'CH1V,CH2V,t0 =-1.0e-02, tInc = 1.0e-03,\n',
    (_, u, y) => `${u},${y},,`,
    'CH1V',
    'CH2V',
  ),
  layout('Keysight scope', 'x-axis,1,2\nsecond,Volt,Volt\n', plain, '1', '2'),
  layout(
    'Keysight logger',
    'Scan,Time,101 (VDC),Alarm 101,102 (C)\n',
    (t, u, y, k) => `${k + 1},1/2/2020 10:11:12:${t.slice(2)},${u},0,${y}`,
    '101 (VDC)',
    '102 (C)',
  ),
  layout(
    'Siglent',
    'Record Length,Analog:20\nSample Interval,CH1:1E-03 CH2:1E-03\nVertical Units,CH1:V CH2:V\nSource,CH1,CH2\nSecond,Volt,Volt\n',
    plain,
    'CH1',
    'CH2',
  ),
  layout(
    'LeCroy',
    'LECROY,1,Waveform\nSegments,1,SegmentSize,20\nSegment,TrigTime,TimeSinceSegment1\n#1,12-Mar-2020 10:11:12,0\nTime,Ampl,Ampl2\n',
    plain,
    'Ampl',
    'Ampl2',
  ),
  layout(
    'Yokogawa',
    '"BlockNumber",1,1\n"TraceName","CH1","CH2"\n"BlockSize",20,20\n"VUnit","V","V"\n"HResolution",1E-03,1E-03\n"Time","10:11:12.123","10:11:12.123"\n\n',
    (_, u, y) => `,${u},${y}`,
    'CH1',
    'CH2',
  ),
  layout(
    'Tektronix, settings above',
    'Model,MSO\n\nSample Interval,0.001,\nProbe Attenuation,10,10\nVertical Scale,1,1\nLabel,,\nTIME,CH1,CH2\n',
    plain,
    'CH1',
    'CH2',
  ),
  layout(
    'Tektronix, settings beside',
    '',
    (t, u, y, k) =>
      [u, y]
        .map((value) => `${beside(['Record Length,20,', 'Sample Interval,1e-3,s', ',,'], k)},${t},${value},`)
        .join(),
    5,
    11,
  ),
  layout('Rohde & Schwarz', 'in s,C1 in V,C2 in V\n', plain, 'C1 in V', 'C2 in V'),
  layout(
    'PicoScope',
    'Zeit;Kanal A;Kanal B\n(us);(V);(mV)\n\n',
    (_, u, y, k) => commas(`${1000 * k};${u};${y}`),
    'Kanal A',
    'Kanal B',
  ),
  layout(
    'Owon',
    ',CH1,CH2\nTime interval:,1.00ms,1.00ms\n\nindex,CH1(mV),CH2(mV)\n',
    (_, u, y, k) => `${k + 1},${u},${y}`,
    'CH1(mV)',
    'CH2(mV)',
  ),
  layout(
    'Saleae',
    'Time [s],Channel 0,Channel 1\n',
    (t, u, y) => `2024-03-01T10:00:0${t}000000+01:00,${u},${y}`,
    'Channel 0',
    'Channel 1',
  ),
  layout(
    'LabVIEW',
    'LabVIEW Measurement\t\nDate\t2020/01/02\nTime\t10:11:12,1234567890123456789\n\t\nChannels\t2\t\t\nDelta_X\t0,001\t0,001\t\n***End_of_Header***\t\t\t\nX_Value\tVoltage_0\tVoltage_1\tComment\n',
    (_, u, y) => commas(`\t${u}\t${y}`),
    'Voltage_0',
    'Voltage_1',
  ),
  layout('Simulink', 'time,Step:1,Transfer Fcn:1\n', plain, 'Step:1', 'Transfer Fcn:1'),
  layout(
    'COMSOL',
    '% Table: Probe 1\n% Time (s)     Heat flux (W/m^2)    Temperature (K)\n',
    spaced,
    'Heat flux (W/m^2)',
    'Temperature (K)',
  ),
  layout('ngspice wrdata', '', (t, u, y) => ` ${t}  ${u}  ${t} ${y} `, 2, 4),
  layout('numpy.savetxt', '# t u y\n', spaced, 'u', 'y'),
  layout('gnuplot', '# Curve 0 of 1, 20 points\n# x a b type\n', (t, u, y) => ` ${t} ${u} ${y}  i`, 'a', 'b'),
  layout('pandas, with an index', ',t,u,y\n', (t, u, y, k) => `${k},${t},${u},${y}`, 'u', 'y'),
  layout('pandas, with durations', ',u,y\n', (t, u, y) => `0 days 00:00:0${t},${u},${y}`, 'u', 'y'),
  layout('R', '"time" "u" "y"\n', (t, u, y, k) => `"${k + 1}" ${t} ${u} ${y}`, 'u', 'y'),
  layout(
    'Excel in French',
    'sep=;\nTemps (ms);Entrée;Sortie\n',
    (_, u, y, k) => commas(`${k};${u};${y}`),
    'Entrée',
    'Sortie',
  ),
  layout('Excel, quoting decimal commas', 't,u,y\n', (t, u, y) => commas(`"${t}","${u}","${y}"`), 'u', 'y'),
  layout('Arduino', 'millis,pwm,rpm\n', (_, u, y, k) => `${5000 + k},${u},${y}`, 'pwm', 'rpm'),
  layout(
    'ROS',
    '%time,field.u,field.y\n',
    (t, u, y) => `1700000000${t.slice(2)}000000,${u},${y}`,
    'field.u',
    'field.y',
  ),
  layout(
    'a logger, over midnight',
    'Date Time Heater Temp\n',
    (_, u, y, k) => `${new Date(Date.UTC(2024, 1, 1) + k - 9).toISOString().replace(/T|Z/g, ' ')} ${u} ${y}`,
    'Heater',
    'Temp',
  ),
  layout('Markdown', '| t | u | y |\n|---|---|---|\n', (t, u, y) => `| ${t} | ${u} | ${y} |`, 'u', 'y'),
];
