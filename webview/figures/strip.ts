// Informativity over frequency: the verdict as a strip with the points on it, and the known digits below.
import { fillOf } from '../chart/paint';
import type { Figure, Projection } from '../chart/types';
import type { PlottedScene } from '../scene';
import { knowledgeText } from '../text';
import { frequencyAxis } from './frequency-axis';
import { ALL_VERDICTS, columnsOf, loneIndices, pointSeries, verdictArea } from './looks';

/** An isolated frequency has no width, so it is drawn with this many pixels. */
const STEM = 3;

export function stripFigure(scene: PlottedScene): Figure {
  const { omega, verdicts, digits } = scene.plots.frequency;
  const known = digits.map((count, k) => (verdicts[k] === 'not-informative' ? NaN : count));
  const lone = loneIndices(known);
  const { x, place, snap } = frequencyAxis(scene);

  /** The pixels that the `k`-th frequency stands for: halfway to its neighbours. */
  const extent = (k: number, to: Projection): [number, number] => {
    const at = (index: number): number => to.x(place(omega[Math.min(omega.length - 1, Math.max(1, index))]));
    if (k === 0) return [to.x(x.range[0]), at(1)];
    if (lone.includes(k)) return [at(k) - STEM / 2, at(k) + STEM / 2];
    return [(at(k - 1) + at(k)) / 2, (at(k) + at(k + 1)) / 2];
  };
  const paint = (context: CanvasRenderingContext2D, to: Projection): void => {
    for (const verdict of ALL_VERDICTS.toReversed()) {
      const area = new Path2D();
      verdicts.forEach((own, k) => {
        if (own !== verdict) return;
        const [left, right] = extent(k, to).map(Math.round);
        area.rect(left, to.y(1), right - left, to.y(-1) - to.y(1));
      });
      context.fillStyle = fillOf(verdictArea(verdict));
      context.fill(area);
    }
  };
  const digitsLook = { label: '', lane: 1, ink: 'text' } as const;
  return {
    id: 'strip',
    title: 'Over frequency',
    height: 170,
    zoomGroup: 'frequency',
    x: { ...x, limit: x.limit && { ...x.limit, label: 'Nyquist' } },
    lanes: [
      { title: '', bare: true },
      { title: 'Known digits', weight: 3.2, includes: [0, 2], steps: 'whole' },
    ],
    backdrop: { legend: ALL_VERDICTS.filter((verdict) => verdicts.includes(verdict)).map(verdictArea), paint },
    series: [
      { ...digitsLook, line: { width: 1.4 }, x: omega.subarray(1), y: known.subarray(1) },
      {
        ...digitsLook,
        marker: { shape: 'circle', radius: 2, filled: true },
        ...columnsOf(lone.map((k) => ({ x: place(omega[k]), y: digits[k] }))),
      },
      ...pointSeries(scene, (point) => (point.omega === undefined ? [] : [{ x: place(point.omega), y: 0 }])),
    ],
    read(at, to) {
      const { index, reading } = snap(at.x, to);
      return { ...reading, rows: [{ label: 'Data', text: knowledgeText(verdicts[index], digits[index]) }] };
    },
  };
}
