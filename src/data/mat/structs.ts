// How every version of the format names the parts of a struct.

/** Deeper structs are skipped, which also ends a cycle in a damaged file. */
export const MAX_NESTING = 32;

/** As MATLAB would address it: "out.y", or "out.signals(2).values" in an array of `count` structs. */
export function fieldPath(parent: string, field: string, index: number, count: number): string {
  return count === 1 ? `${parent}.${field}` : `${parent}(${index + 1}).${field}`;
}

/** Simulink's "structure with time" keeps the time axis in `time`, beside `signals`. */
export const isTimeField = (field: string, fields: readonly string[]): boolean =>
  field === 'time' && fields.includes('signals');
