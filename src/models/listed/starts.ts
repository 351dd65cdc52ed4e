import { abs, arg, type Complex, ONE, polar } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { responseFamily } from '../chosen/h2';
import { Cascade } from './cascade';
import type { Family } from './family';
import { plainSection, sectionsOf } from './sections';
import { entryOf } from './series';

/** Starting poles have speeds |ln z| and radii no lower than these. */
const LEAST = { speed: 1e-3, radius: 0.5 };

/** Evenly scattered in [0, 1), and the same in every run. */
const scatter = (k: number): number => ((k + 1) * (k + 2) * Math.SQRT2 + k * Math.E) % 1;

/**
 * Stable poles to start from, with the prescribed ones. The free ones are spread over frequency as the listed points
 * and the target's frequencies are, each about as wide as its share of the band. Each `variant` spreads them anew.
 */
export function spread(
  { chains, target, outputs }: Family,
  order: number,
  poles: readonly Complex[],
  variant: number,
): Cascade | undefined {
  const speedOf = (z: Complex): number =>
    Math.min(Math.PI, Math.max(LEAST.speed, Math.hypot(Math.log(abs(z)), arg(z))));
  const listed = chains.map(({ z }) => speedOf(z));
  const gridded = range(target.z.re.length).map((k) => speedOf(entryOf(target.z, k)));
  const copies = Math.ceil(gridded.length / listed.length) || 1;
  const speeds = [LEAST.speed, ...gridded, ...listed.flatMap((speed) => range(copies).map(() => speed)), Math.PI];
  speeds.sort((a, b) => a - b);
  const quantile = (share: number): number => {
    const place = Math.min(share, 1 - 1e-9) * (speeds.length - 1);
    return speeds[Math.floor(place)] * (1 - (place % 1)) + speeds[Math.ceil(place)] * (place % 1);
  };

  const states = order - poles.length;
  const pairs = states >> 1;
  const free = range(pairs).map((k): Complex => {
    const angle = quantile((k + (variant ? scatter(97 * variant + k) : 0.5)) / pairs);
    const width = Math.max(quantile((k + 1) / pairs) - quantile(k / pairs), angle / (2 * pairs));
    const damping = variant ? 0.1 + 1.5 * scatter(53 * variant + k) ** 2 : 0.4;
    return polar(Math.max(LEAST.radius + 0.1 * scatter(k), Math.exp(-damping * width)), 0.99 * angle);
  });
  if (states % 2) free.push([(variant % 3 === 2 ? -0.97 : 0.97) * Math.exp(-quantile(scatter(variant) / 4) / 2), 0]);

  const plainSections = (all: readonly Complex[], first: number): ReturnType<typeof plainSection>[] =>
    all.map((pole, k) => {
      // With real directions, pairs would leave C short of full rank, and no step could mend that.
      const entry = (index: number): Complex => [scatter(index) - 0.5, scatter(index + 1000) - 0.5];
      const direction = outputs > 1 ? range(outputs, 31 * variant + outputs * (first + k)).map(entry) : [ONE];
      return plainSection(pole, direction);
    });
  const fixed = poles.filter(([, im]) => im >= 0);
  return Cascade.of(plainSections(free, 0), plainSections(fixed, free.length), outputs);
}

/** The free poles of the H2-optimal model, beside the prescribed ones; undefined unless the data give that model. */
export function optimalStart(family: Family, order: number, poles: readonly Complex[]): Cascade | undefined {
  const {
    target: { response },
    progress,
    outputs,
  } = family;
  const states = order - poles.length;
  const optimal = response && responseFamily(response, { order: states, poles: [], stability: 'free' }, progress);
  const fixed = optimal && states <= optimal.highest && spread(family, poles.length, poles, 0)?.fixed;
  return fixed ? Cascade.of(sectionsOf(optimal.roughModel(states, progress)), [...fixed], outputs) : undefined;
}
