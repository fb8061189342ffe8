// What the curves can show. Each reads a value and its interval from a row of the server's comparison.

import { bitRate, fixed, gain, prefixed, short } from './format.js';
import { titleOf } from './schemes.js';
import { energyUnit } from './state.js';

const reader =
  (name, unit = '') =>
  row => ({ value: row[name + unit], low: row[`${name}_low${unit}`], high: row[`${name}_high${unit}`] });

/** `plot` has the flags that ask the server to draw it. */
export const measures = {
  bits_per_photon: {
    plot: { view: 'pie' },
    label: () => 'bits per photon (PIE)',
    of: reader('bits_per_photon'),
    text: value => fixed(value, 4),
  },
  rate: {
    plot: { view: 'rate' },
    label: () => `bits per ${energyUnit()}`,
    of: reader('bits_per_slot'),
    text: value => fixed(value, 4),
    isLog: true,
  },
  bit_rate: {
    plot: { view: 'rate', 'per-second': 'true' },
    label: () => 'bit/s',
    of: reader('bit_rate', '_bps'),
    text: bitRate,
    tick: value => prefixed(value, short),
    isLog: true,
  },
  gain: {
    plot: { view: 'gain' },
    label: rival => `gain over ${titleOf(rival)}`,
    of: reader('gain'),
    text: gain,
    tick: value => `${short(100 * value)}%`,
    isSigned: true,
  },
};

/** The 95% interval in words; empty for an exact value. */
export function intervalText({ of, text }, row) {
  const { low, high } = of(row);
  return low == null ? '' : `${text(low)} to ${text(high)}`;
}
