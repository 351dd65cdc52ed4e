import { abs } from '../../linalg/complex';
import type { Cascade } from './cascade';
import type { Family } from './family';
import type { Member, Weights } from './member';
import { improve, relocate } from './steps';
import { agree, type Candidate, checked } from './verify';

/** For matching alone: the conditions outweigh everything. */
const MATCH_ONLY: Weights = { fit: 0, match: 30, ridge: 1e-6, barrier: 0 };

/** Σ ln |pole| over the unstable free poles. */
const instability = ({ free }: Cascade): number =>
  free.reduce((total, { pole, a }) => total + a.length * Math.log(Math.max(1, abs(pole))), 0);

/**
 * Solves the conditions' linear equations again and again, each time on the last solution's poles mirrored into the
 * circle. The least change that solves them lowers the product of the unstable poles, so this also seeks stability.
 */
export function anyInterpolant(bare: Family, start: Cascade | undefined, stable: boolean): Candidate | undefined {
  let [base, nearest, record] = [bare.on(start, MATCH_ONLY), undefined as Member | undefined, Infinity];
  for (let iteration = 0, idle = 0; base && iteration < 60 && idle < 4; iteration++, idle++) {
    const member = bare.on(relocate(bare, base, MATCH_ONLY, 0.1), MATCH_ONLY);
    for (const each of member ? [base, member] : [base]) {
      const candidate = agree(each.misses).matches && (!stable || each.cascade.stable) && checked(bare, each);
      if (candidate && candidate.matches) return candidate;
    }
    if (!member) break;
    const distance = agree(member.misses).matches
      ? Math.min(1, instability(member.cascade) / 100)
      : 1 + member.mismatch;
    if (distance < 0.9 * record) [record, idle] = [distance, 0];
    if (!nearest || member.mismatch < nearest.mismatch) nearest = member;
    base = member.cascade.stable ? member : bare.on(member.cascade.mirrored(), MATCH_ONLY);
  }
  if (!nearest || stable || nearest.mismatch > 1e6 * nearest.misses.length) return undefined;
  const candidate = checked(
    bare,
    improve(bare, nearest, MATCH_ONLY, { iterations: 10, stable, turning: bare.outputs > 1 }),
  );
  return candidate.matches ? candidate : undefined;
}
