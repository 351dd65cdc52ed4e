// What the user has chosen to look at. It outlives new results, and a reload.
import type { Zoom } from './chart/types';
import { restored } from './host';
import type { FrequencyUnit } from './text';

export interface View {
  unit: FrequencyUnit;
  input: number;
  output: number;
  record: number;
  model: number;
  /** By `Figure.zoomGroup`. */
  zooms: Partial<Record<string, Zoom>>;
  /** The legend entries that are switched off, each as "figure/entry". */
  hidden: string[];
}

const FIRST: View = { unit: 'Hz', input: 0, output: 0, record: 0, model: 0, zooms: {}, hidden: [] };

export const view: View = { ...FIRST, ...restored?.view };

export const viewChanges = new EventTarget();

export function changeView(change: Partial<View>): void {
  Object.assign(view, change);
  viewChanges.dispatchEvent(new Event('change'));
}
