import type { Address, Workspace } from '../../linalg/kernels';
import type { Grid, Signals } from './grid';

/** Sums over scaled samples on a grid, as double-doubles: each is a high part followed by a low part. */
export interface Correlations {
  readonly channels: number;
  readonly lags: number;
  /** `[b][lag][a]`, for lags 0 to `lags`: Σ a[t + lag] b[t]. */
  readonly products: Float64Array;
  /** `[a]`: Σ a[t]. */
  readonly totals: Float64Array;
}

/** Samples `start` up to `end` of a record. */
export interface Stretch {
  signals: Signals;
  start: number;
  end: number;
}

/** Room for transforms of one length. Spectra lie `stride` bytes apart. */
interface Buffers {
  length: number;
  stride: number;
  twiddles: Address;
  scratch: Address;
  /** `[channel][slice]`. */
  spectra: Address;
  /** For each channel, its sums with each earlier channel, then with itself. */
  sums: Address;
}

const SLICES = 4;
/** The spectra that sum a channel's products with itself, and with another channel. */
const SUMS = { power: SLICES, cross: 2 * SLICES - 1 };
const SHORTEST_TRANSFORM = 16;
/**
 * Spectra are summed over at most this many transforms and samples before they are turned back into integers.
 * Those integers then stay below 2^46, which leaves seven bits for the rounding of the FFT and of the sums.
 */
const BATCH = { transforms: 32, samples: 2 ** 18 };
/** An FFT error near 1/2 could round to the wrong integer. Signals built to be the worst stay far below this. */
const LARGEST_SAFE_ERROR = 0.25;

/** The shortest FFT in which a stretch of this many samples does not wrap onto itself. */
export function transformLength(samples: number, lags: number): number {
  return Math.max(SHORTEST_TRANSFORM, 1 << (32 - Math.clz32(samples + lags - 1)));
}

/** Sums the exact correlations of stretches of samples, each taken as zero outside itself. */
export class Correlator {
  private readonly channels: number;
  private readonly products: Address;
  private readonly totals: Address;

  constructor(
    private readonly grid: Grid,
    private readonly lags: number,
    private readonly workspace: Workspace,
  ) {
    this.channels = grid.scales.length;
    this.products = this.workspace.allocate(2 * this.channels ** 2 * (lags + 1));
    this.totals = this.workspace.allocate(2 * this.channels);
  }

  /** Starts from sums that may cover more lags, and further channels after these. */
  startFrom(known: Correlations): void {
    const { channels, lags } = this;
    const { products, totals } = this.views();
    for (let b = 0, to = 0; b < channels; b++) {
      for (let lag = 0; lag <= lags; lag++) {
        const from = 2 * known.channels * (b * (known.lags + 1) + lag);
        for (let k = 0; k < 2 * channels; k++) products[to++] = known.products[from + k];
      }
    }
    totals.set(known.totals.subarray(0, totals.length));
  }

  /** Adds or subtracts the correlations of each stretch. `report` is called often, with the fraction done. */
  add(stretches: readonly Stretch[], sign: 1 | -1, report: (fraction: number) => void): void {
    const longest = stretches.reduce((most, { start, end }) => Math.max(most, end - start), 0);
    if (longest === 0) return;
    const buffers = this.allocateBuffers(transformLength(longest, this.lags));
    // Two stretches share a transform as its real and imaginary parts: the real part of the result is their sum.
    const batch = 2 * Math.max(1, Math.min(BATCH.transforms, Math.floor(BATCH.samples / (2 * longest))));
    for (let first = 0; first < stretches.length; first += batch) {
      const end = Math.min(first + batch, stretches.length);
      for (let next = first; next < end; next += 2) {
        this.addSpectra(stretches.slice(next, next + 2), sign, buffers, () => report(next / stretches.length));
      }
      this.emptySpectra(sign, buffers, () => report(end / stretches.length));
    }
    this.workspace.release(buffers.twiddles);
  }

  /** Returns the sums, and the memory to the workspace. */
  finish(): Correlations {
    const { products, totals } = this.views();
    const result = { channels: this.channels, lags: this.lags, products: products.slice(), totals: totals.slice() };
    this.workspace.release(this.products);
    return result;
  }

  private views(): Pick<Correlations, 'products' | 'totals'> {
    const { workspace, channels, lags } = this;
    return {
      products: workspace.view(this.products, 2 * channels ** 2 * (lags + 1)),
      totals: workspace.view(this.totals, 2 * channels),
    };
  }

  private allocateBuffers(length: number): Buffers {
    const { workspace, channels } = this;
    // The odd number of cache lines keeps the same frequency of different spectra in different cache sets.
    const spectrum = 2 * length + 24;
    const sumCount = channels * SUMS.power + ((channels * (channels - 1)) / 2) * SUMS.cross;
    const twiddles = workspace.allocate((2 + channels * SLICES + sumCount) * spectrum);
    workspace.kernels.fillTwiddles(twiddles, length);
    const stride = 8 * spectrum;
    const spectra = twiddles + 2 * stride;
    const sums = spectra + channels * SLICES * stride;
    return { length, stride, twiddles, scratch: twiddles + stride, spectra, sums };
  }

  private addSpectra(stretches: readonly Stretch[], sign: number, buffers: Buffers, report: () => void): void {
    const { kernels } = this.workspace;
    const { scales, steps } = this.grid;
    const { length, stride, twiddles, scratch, spectra } = buffers;
    const samples = this.workspace.view(scratch, length);
    for (let b = 0, sums = buffers.sums; b < this.channels; b++, sums += SUMS.power * stride) {
      report();
      const slices = spectra + b * SLICES * stride;
      for (let part = 0; part < 2; part++) {
        const stretch = stretches.at(part);
        if (stretch) samples.set(stretch.signals[b].subarray(stretch.start, stretch.end));
        samples.fill(0, stretch ? stretch.end - stretch.start : 0);
        kernels.sliceSamples(scratch, length, 1 / scales[b], steps, slices + 16 * part, stride);
      }
      for (let slice = 0; slice < SLICES; slice++) kernels.transform(slices + slice * stride, length, twiddles);
      kernels.addTotal(slices, stride, sign / steps, this.totals + 16 * b);
      for (let a = 0; a < b; a++, sums += SUMS.cross * stride) {
        kernels.addCrossSpectra(spectra + a * SLICES * stride, slices, length, stride, sums);
      }
      kernels.addPowerSpectra(slices, length, stride, sums);
    }
  }

  private emptySpectra(sign: number, buffers: Buffers, report: () => void): void {
    const { workspace, channels, lags } = this;
    const { addCorrelations } = workspace.kernels;
    const { length, stride, twiddles, scratch } = buffers;
    const unit = sign / this.grid.steps / this.grid.steps;
    const step = 16 * channels;
    const at = (a: number, b: number): Address => this.products + b * (lags + 1) * step + 16 * a;
    for (let b = 0, sums = buffers.sums; b < channels; b++) {
      report();
      for (let a = 0; a <= b; a++) {
        const error = addCorrelations(sums, length, stride, twiddles, scratch, lags, unit, at(a, b), at(b, a), step);
        if (!(error < LARGEST_SAFE_ERROR)) throw new Error(`The correlations lost their rounding margin (${error}).`);
        const bytes = (a < b ? SUMS.cross : SUMS.power) * stride;
        workspace.view(sums, bytes / 8).fill(0);
        sums += bytes;
      }
    }
  }
}
