// What the catalogue says of each scheme, and how each is drawn.

import { catalogue, linkControls } from './control-list.js';
import { svg } from './dom.js';
import { state } from './state.js';

const dashes = { limit: [7, 4], bound: [9, 3, 2, 3], misprint: [2, 3] };

export const schemes = new Map(
  catalogue.schemes?.map(scheme => [scheme.name, { ...scheme, dash: dashes[scheme.role] ?? [] }]),
);

export const namesIn = list => list.split(',').map(name => name.trim().toLowerCase());

/** A name from the address may be unknown, and is then shown as it is. */
export const titleOf = name => schemes.get(name)?.title ?? name;

/** Whether a flag bears on any of the named schemes. One that no scheme lists, such as the energy, bears on all. */
export function applies(flag, names) {
  const takers = [...schemes.values()].filter(scheme => scheme.takes.includes(flag));
  return takers.length === 0 || takers.some(scheme => names.includes(scheme.name));
}

/** The flags that describe the link to these schemes. */
export const linkFlags = names =>
  Object.fromEntries([
    ['scheme', names.join(',')],
    ...linkControls
      .filter(({ name }) => state[name] !== '' && applies(name, names))
      .map(({ name }) => [name, state[name]]),
  ]);

/** All the hardware, so that a row can say what it ignores even if none of the schemes models it. */
export const hardwareFlags = () =>
  Object.fromEntries(catalogue.hardware.map(({ name }) => [name, state[name]]).filter(([, text]) => text !== ''));

export function swatch(name) {
  const { colour, dash } = schemes.get(name);
  return svg(
    'svg',
    { class: 'swatch', width: 18, height: 10, 'aria-hidden': 'true' },
    svg('path', { d: 'M0 5H18', stroke: colour, 'stroke-width': 3, 'stroke-dasharray': dash.join(' ') || null }),
  );
}

export const named = name => [swatch(name), titleOf(name)];
