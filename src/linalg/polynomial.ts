import { type Complex, mul, ONE, sub, ZERO } from './complex';
import { eigenvalues } from './eigenvalues';
import { zeros } from './matrix';

/** The roots of a real polynomial, as the eigenvalues of its companion matrix. Leading zeros are ignored. */
export function roots(highestFirst: readonly number[]): Complex[] {
  const first = highestFirst.findIndex((coefficient) => coefficient !== 0);
  if (first < 0) return [];
  const last = highestFirst.findLastIndex((coefficient) => coefficient !== 0);
  const companion = zeros(last - first, last - first);
  companion.forEach((row, i) => {
    companion[0][i] = -highestFirst[first + 1 + i] / highestFirst[first];
    if (i > 0) row[i - 1] = 1;
  });
  return [...eigenvalues(companion), ...highestFirst.slice(last + 1).map(() => ZERO)];
}

/** The monic polynomial, highest power first, with these roots, which are closed under conjugation. */
export function fromRoots(all: readonly Complex[]): number[] {
  let coefficients = [ONE];
  for (const root of spreadOut(all)) {
    const before = coefficients;
    coefficients = [...before, ZERO].map((entry, i) => (i === 0 ? entry : sub(entry, mul(root, before[i - 1]))));
  }
  return coefficients.map(([re]) => re);
}

/** Leja's order: each root is far from those before it, so that partial products stay small. */
function spreadOut(all: readonly Complex[]): Complex[] {
  const waiting = all.map((root) => ({ root, score: 0 }));
  return all.map(() => {
    const best = waiting.reduce((index, { score }, i) => (score > waiting[index].score ? i : index), 0);
    const [{ root }] = waiting.splice(best, 1);
    for (const other of waiting) other.score += Math.log(Math.hypot(...sub(other.root, root)));
    return root;
  });
}
