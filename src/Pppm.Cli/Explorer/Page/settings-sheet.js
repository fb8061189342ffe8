// On a phone the settings are a sheet below the results, and each scrolls on its own.

import { byId } from './dom.js';

export const isCompact = () => matchMedia('(max-width: 820px), (max-height: 500px)').matches;

/** `picture` gives the id of the present view's chart. */
export function buildSettingsSheet(picture) {
  byId('fold').addEventListener('click', ({ currentTarget: button }) => {
    button.ariaExpanded = button.ariaExpanded === 'false';
  });
  byId('settings').addEventListener('input', event => {
    if (isCompact() && event.target.type === 'range') byId(picture()).scrollIntoView({ block: 'nearest' });
  });
}
