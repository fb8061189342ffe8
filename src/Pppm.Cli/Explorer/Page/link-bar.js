// The scheme and the seed, which the two simulated views share.

import { byId } from './dom.js';
import { linkFlags, namesIn, schemes } from './schemes.js';
import { change, state } from './state.js';

export function buildLinkBar() {
  const simulated = [...schemes.values()].filter(scheme => scheme.can_be_simulated);
  byId('receiver').append(...simulated.map(({ name, title, summary }) => new Option(`${title}: ${summary}`, name)));
  byId('receiver').addEventListener('change', event => change({ receiver: event.target.value }));
  for (const id of ['next', 'reseed']) byId(id).addEventListener('click', () => change({ seed: nextSeed() }));
}

export const linkView = {
  schemes: () => namesIn(state.receiver),
  sync: () => (byId('receiver').value = namesIn(state.receiver)[0]),
};

export const seededFlags = () => ({ ...linkFlags(namesIn(state.receiver)), 'per-slot': 'true', seed: state.seed });

// A seed can have more digits than a Number holds.
const nextSeed = () =>
  /^\d+$/.test(state.seed)
    ? String(BigInt(state.seed) + 1n)
    : Number.isSafeInteger(Number(state.seed))
      ? String(Number(state.seed) + 1)
      : '';
