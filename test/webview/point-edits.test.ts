import { describe, expect, it } from 'vitest';
import { pointEdits } from '../../src/editor/panel/point-edits';

const known = { verdict: 'informative' };
const reportOf = (pointSource, points = []) => ({ data: { sampleTime: 0.25 }, pointSource, points });

describe('a click on a plot', () => {
  it('appends to the listed points', () => {
    const { edits } = pointEdits('{ "points": [{ "z": 1 }, /* last */] }', { hz: 0.5 }, reportOf('listed'));
    expect(edits).toEqual([{ kind: 'set', path: ['points', 1], value: { hz: 0.5 } }]);
  });

  it.each([[{ hz: 1 }], [{ omega: 2 * Math.PI }], [{ z: [0, -1] }]])('does not add z = i again as %j', (point) => {
    const report = reportOf('listed', [{ z: [0, 1], moments: [known] }]);
    expect(pointEdits('{ "points": [{ "hz": 1 }] }', point, report)).toEqual({
      edits: [],
      notice: expect.stringContaining('already'),
    });
  });

  it('writes out the points that were found, with their derivatives', () => {
    const found = [
      { z: [1, 0], hz: 0, moments: [known, known] },
      { z: [0, 1], hz: 1, moments: [known] },
    ];
    const { edits } = pointEdits('{}', { z: 2 }, reportOf('found', found));
    expect(edits.map(({ value }) => value)).toEqual([{ z: 1, derivatives: 1 }, { hz: 1 }, { z: 2 }]);
  });

  it('says that models no longer choose their points', () => {
    expect(pointEdits('{ "points": "auto" }', { z: 2 }, reportOf('chosen')).notice).toContain('instead of choosing');
  });

  it('leaves a half-typed experiment alone', () => {
    expect(pointEdits('{ "points": [', { z: 2 }, reportOf('listed')).edits).toEqual([]);
  });
});
