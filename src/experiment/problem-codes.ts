/** Every problem code, with what it means. Programs match on codes, so none is ever renamed or reused. */
export const PROBLEM_CODES = {
  'not-informative': 'The data do not determine a requested moment.',
  'uneven-sampling': 'The time steps differ too much to treat as one sample time.',
} as const;

export type ProblemCode = keyof typeof PROBLEM_CODES;
