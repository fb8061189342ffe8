// The controls. One that has a flag's name fills that flag; its field takes whatever the flag takes.
// A slider moves through `stops`, where '' leaves the flag out. `unit` is the one that the stops are in.
// A control with a `group` stands under that heading in the side bar, and any other at its `place` in the page.

import { address, getJson } from './api.js';

const numbered = (count, value) => Array.from({ length: count + 1 }, (_, index) => value(index));
const even = (from, to, count) =>
  numbered(count, index => String(Number((from + ((to - from) * index) / count).toPrecision(6))));
const decades = (from, to, each, digits = 2) =>
  numbered(Math.round((to - from) * each), index => {
    const value = Number((10 ** (from + index / each)).toPrecision(digits));
    return value < 1e-3 ? value.toExponential() : String(value);
  });
const powersOfTwo = (from, to) => numbered(to - from, index => String(2 ** (from + index)));

/** What the server can compute. If it does not answer, the page still loads, and says so. */
export const catalogue = await getJson(address('catalogue')).catch(error => ({ error, hardware: [] }));

/** The control of an imperfection, from its declaration. The ideal part is at one end of the slider. */
function hardwareControl({ name, label, group, symbol, note, ideal, worsens_downwards, usual }) {
  const control = { group, name, label, note, unit: symbol, blank: String(ideal ?? 'none') };
  if (!usual) return control;

  const { from, to, step } = usual;
  const values = step ? even(from, to, Math.round((to - from) / step)) : decades(Math.log10(from), Math.log10(to), 8);
  const stops = values.map(value => value + symbol);
  return { ...control, stops: worsens_downwards ? [...stops, ''] : ['', ...stops] };
}

const code = 'Code';
const beside = name => catalogue.hardware.find(each => each.name === name)?.group;

/** The controls that describe the link, which every view shares and a preset sets. */
export const linkControls = [
  {
    place: 'light',
    name: 'energy',
    label: 'Energy E',
    note: 'photons/mode',
    initial: '0.05',
    stops: decades(-3, 0, 60, 3),
  },
  { place: 'light', name: 'slot', label: 'Slot', note: 'such as 1ns, for bit/s', blank: 'none' },

  { group: code, name: 'modes', label: 'Modes N', blank: 'best', stops: ['', ...powersOfTwo(1, 12)] },
  { group: code, name: 'pulses', label: 'Most pulses K', blank: '2', stops: ['1', '', ...even(3, 8, 5)] },
  { group: code, name: 'p', label: 'One-pulse chance p', blank: 'best', stops: ['', ...even(0, 1, 50)] },
  { group: code, name: 'steps', label: 'Time slices T', blank: 'continuous', stops: [...powersOfTwo(0, 7), ''] },
  { group: code, name: 'soft', label: 'Soft decisions', isSwitch: true },
  { group: code, name: 'constant-envelope', label: 'Constant envelope', isSwitch: true },

  ...catalogue.hardware.map(hardwareControl),
  { group: beside('pixels'), name: 'pnr', label: 'Photon counts', note: 'number resolving', isSwitch: true },
  { group: beside('max-displacement'), name: 'applied-displacement', label: 'Applied displacement', blank: 'best' },
];

const seed = { label: 'Seed', help: 'The same seed gives the same result.', initial: '1' };

export const controlList = [
  ...linkControls,
  { place: 'axis', name: 'range', label: 'Energy axis', help: 'FROM:TO:POINTS, log-spaced.', initial: '1e-3:1:91' },
  {
    place: 'points',
    name: 'point-codewords',
    label: 'Codewords',
    help: 'For each simulated point. More may settle a tie.',
    initial: '1e5',
  },
  { place: 'points', name: 'point-seed', ...seed },
  { place: 'seed', name: 'seed', ...seed },
  { place: 'run', name: 'codewords', label: 'Codewords', help: 'How many to send, such as 1e8.', initial: '1e8' },
];
