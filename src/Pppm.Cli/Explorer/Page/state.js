// Every setting of the page, as text, kept in the address.

import { controlList } from './control-list.js';

const choices = { view: ['rates', 'trace', 'simulation'], y: ['bits_per_photon', 'rate', 'bit_rate', 'gain'] };

export const defaults = {
  view: choices.view[0],
  scheme: 'holevo,dolinar,homodyne-bpsk,ook,ternary,ppm,green-machine,hadamard,pppm,multipulse',
  receiver: 'pppm',
  ...Object.fromEntries(controlList.map(control => [control.name, control.initial ?? ''])),
  y: choices.y[0],
  rival: 'ook',
};

export const state = { ...defaults };

/** With guard slots the energy is a mean over all slots, as in a budget, so that schemes meet at equal power. */
export const energyUnit = () => (Number(state.guard) === 0 ? 'mode' : 'slot');

const listeners = [];
let saving;

/** Takes the settings from the address, and returns a sentence about each that cannot be used. */
export function load() {
  const problems = [];
  const seen = new Set();
  const query = new URLSearchParams(location.search);

  // Bookmarks of the first release have this name.
  if (query.get('view') === 'journey') query.set('view', 'trace');
  for (const [name, value] of query) {
    if (!Object.hasOwn(defaults, name))
      problems.push(`The address has the unknown setting '${name}', which is left out.`);
    else if (seen.has(name)) problems.push(`The address gives ${name} twice: '${value}' is left out.`);
    else if (choices[name]?.includes(value) === false)
      problems.push(`The address has ${name} '${value}', which is left out: give ${choices[name].join(' or ')}.`);
    else state[name] = value || defaults[name];
    seen.add(name);
  }
  return problems;
}

/** An empty value restores the default. */
export function change(values) {
  for (const [name, value] of Object.entries(values)) state[name] = value || defaults[name];

  // Browsers refuse to rewrite the address as often as a slider moves.
  clearTimeout(saving);
  saving = setTimeout(save, 200);
  listeners.forEach(listener => listener());
}

export const onChange = listener => listeners.push(listener);

// Defaults are written too, so that a bookmark does not depend on them.
function save() {
  const query = new URLSearchParams(Object.entries(state).filter(([, value]) => value !== ''));
  history.replaceState(null, '', `?${query}`.replaceAll('%2C', ',').replaceAll('%3A', ':'));
}
