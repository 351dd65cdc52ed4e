import { abs, div, mul, ONE, scale, type Complex } from '../linalg/complex';
import { zeroVector, type ComplexVector } from '../linalg/complex-vector';

/** Smaller powers are set to zero: they add nothing, and subnormal numbers are slow. */
const NEGLIGIBLE = 1e-100;

/** The step in z that Taylor coefficients refer to. Far out it grows with |σ|, so that they do not underflow. */
export const taylorStep = (sigma: Complex): number => Math.max(1, abs(sigma));

/**
 * Taylor coefficients 0 to `derivatives` of the paper's γ(z) = (1, z, ..., zⁿ) at σ, in (z - σ) / taylorStep(σ).
 * A scalar function of z cancels from every rank condition, so γ is divided by a constant that makes its largest entry
 * 1, and by the power of z at its centre of weight, which keeps its derivatives small.
 */
export function powers(sigma: Complex, depth: number, derivatives: number): ComplexVector[] {
  const isOutside = abs(sigma) > 1;
  const ratio = isOutside ? div(ONE, sigma) : sigma;
  const gamma = zeroVector(depth + 1);
  let [weight, moment] = [0, 0];
  for (let k = 0, power = ONE; k <= depth; k++, power = mul(power, ratio)) {
    const square = power[0] * power[0] + power[1] * power[1];
    if (square < NEGLIGIBLE ** 2) break;
    const i = isOutside ? depth - k : k;
    gamma.re[i] = power[0];
    gamma.im[i] = power[1];
    weight += square;
    moment += square * i;
  }
  const centre = Math.round(moment / weight);

  const all = [gamma];
  for (let k = 1; k <= derivatives; k++) {
    const [before, next] = [all[k - 1], zeroVector(depth + 1)];
    // Without a centre the coefficient is a shifted one, which spares the division by σ, since that may be 0.
    const isShifted = centre === 0 && !isOutside;
    const inverse = isShifted ? ONE : div([taylorStep(sigma), 0], sigma);
    for (let i = isShifted ? 1 : 0; i <= depth; i++) {
      const from = isShifted ? i - 1 : i;
      const factor = isShifted ? i / k : (i - centre - k + 1) / k;
      [next.re[i], next.im[i]] = scale(mul([before.re[from], before.im[from]], inverse), factor);
    }
    all.push(next);
  }
  return all;
}
