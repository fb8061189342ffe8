// The controls. One that has a flag's name fills that flag; its field takes whatever the flag takes.
// A slider moves through `stops`, where '' leaves the flag out. `unit` is the one that the stops are in.

const numbered = (count, value) => Array.from({ length: count + 1 }, (_, index) => value(index));
const even = (from, to, count) => numbered(count, index => String(Number((from + (to - from) * index / count).toPrecision(6))));
const decades = (from, to, each, digits = 2) => numbered((to - from) * each, index => {
  const value = Number((10 ** (from + index / each)).toPrecision(digits));
  return value < 1e-3 ? value.toExponential() : String(value);
});
const powersOfTwo = (from, to) => numbered(to - from, index => String(2 ** (from + index)));

/** An imperfection, which is absent at the slider's left end. */
const flaw = (name, label, stops, unit = '') => ({ group: 'hardware', name, label, blank: '0', stops: ['', ...stops.map(stop => stop + unit)], unit });

/** A share, which is whole at the slider's right end. */
const share = (name, label, stops) => ({ group: 'hardware', name, label, blank: '1', stops: [...stops, ''] });

export const controlList = [
  { group: 'light', name: 'energy', label: 'Energy E', note: 'photons/mode', initial: '0.05', stops: decades(-3, 0, 60, 3) },

  { group: 'code', name: 'modes', label: 'Modes N', blank: 'best', stops: ['', ...powersOfTwo(1, 12)] },
  { group: 'code', name: 'pulses', label: 'Most pulses K', blank: '2', stops: ['1', '', ...even(3, 8, 5)] },
  { group: 'code', name: 'p', label: 'One-pulse chance p', blank: 'best', stops: ['', ...even(0, 1, 50)] },
  { group: 'code', name: 'steps', label: 'Time slices T', blank: 'continuous', stops: [...powersOfTwo(0, 7), ''] },
  { group: 'code', name: 'soft', label: 'Soft decisions', isSwitch: true },
  { group: 'code', name: 'constant-envelope', label: 'Constant envelope', isSwitch: true },

  share('efficiency', 'Efficiency', even(0.1, 0.99, 89)),
  flaw('stage-loss', 'Loss per stage', even(0.01, 1, 99), 'dB'),
  { ...flaw('noise', 'Noise', decades(-7, -1, 8)), note: 'counts/slot' },
  share('visibility', 'Visibility', even(0.8, 0.998, 99)),
  flaw('phase-noise', 'Phase noise', even(1, 45, 44), 'deg'),
  flaw('splitter-error', 'Splitter error', even(0.005, 0.2, 39)),
  { ...flaw('dead-time', 'Dead time', decades(-4, 0, 8)), note: 'slots' },
  { ...flaw('feedback-delay', 'Feedback delay', decades(-4, 0, 8)), note: 'slots' },
  { group: 'hardware', name: 'max-displacement', label: 'Displacement cap', blank: 'none', stops: [...decades(-1, 3, 8), ''] },
  { group: 'hardware', name: 'slot', label: 'Slot', note: 'for values in ns or Hz', blank: 'none' },

  { group: 'axis', name: 'range', label: 'Energy axis', help: 'FROM:TO:POINTS, log-spaced.', initial: '1e-3:1:91' },
  { group: 'seed', name: 'seed', label: 'Seed', help: 'The same seed gives the same result.', initial: '1' },
  { group: 'run', name: 'codewords', label: 'Codewords', help: 'How many to send, such as 1e8.', initial: '1e8' },
];

/** The controls that describe the link, which every view shares and a preset sets. */
export const linkControls = controlList.filter(control => ['light', 'code', 'hardware'].includes(control.group));
