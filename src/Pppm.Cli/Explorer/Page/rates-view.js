// The closed forms: who wins at the chosen energy, the curves, and the table.

import { address, getJson } from './api.js';
import { filesOf, showCommands } from './commands.js';
import { byId, card, html, table } from './dom.js';
import { fixed, listed, percent, short } from './format.js';
import { drawCurves } from './rate-curves.js';
import { linkFlags, namesIn, schemes, swatch } from './schemes.js';
import { change, defaults, state } from './state.js';
import { drafts, getSweep, sliderAtRest } from './sweeps.js';

export const ratesView = {
  schemes: () => namesIn(state.scheme),

  build() {
    byId('scheme').append(...[...schemes.values()].map(({ name, summary }) =>
      html('label', { title: summary }, html('input', { type: 'checkbox', value: name }), swatch(name), name)));
    byId('scheme').addEventListener('change', () => change({ scheme: boxes().filter(box => box.checked).map(box => box.value).join(',') }));
    byId('y').addEventListener('change', event => change({ y: event.target.value }));
    byId('unzoom').addEventListener('click', () => change({ range: '' }));
  },

  sync() {
    const names = this.schemes();
    for (const box of boxes()) {
      box.checked = names.includes(box.value);
      box.disabled = box.checked && names.length === 1;
      box.parentElement.hidden = schemes.get(box.value).role === 'misprint' && !box.checked;
    }
    byId('y').querySelector(`[value=${state.y}]`).checked = true;
    byId('unzoom').hidden = state.range === defaults.range;
  },

  async show(signal, onShown) {
    const [flags, field] = [linkFlags(this.schemes()), state.y];
    const rates = getJson(address('rate', flags), signal);
    for (const [index, range] of drafts(flags, state.range).entries()) {
      if (index > 0) await sliderAtRest(signal);
      const [point, curves] = await Promise.all([rates, getSweep(flags, range, signal)]);
      byId('winners').replaceChildren(...winners(point));
      drawCurves(curves, point.rows, field);
      byId('ranking').replaceChildren(ranking(point));
      for (const box of boxes()) box.parentElement.classList.toggle('absent', point.left_out.some(({ scheme }) => scheme === box.value));
      showCommands(...commands(flags, range, point, curves));
      onShown();
    }
  },
};

function commands(flags, range, point, curves) {
  const used = Object.fromEntries(Object.entries(flags).filter(([name]) => !point.unused_flags.includes(name)));
  used.scheme = point.rows.map(row => row.scheme).join(',');
  return point.rows.length === 0 ? [] : [
    { title: 'the curves', name: 'sweep', command: curves.command, files: filesOf('sweep', { ...used, energy: range }, 'csv', 'svg') },
    { title: 'the table', name: 'rate', command: point.command, files: filesOf('rate', used, 'csv') },
  ];
}

const boxes = () => [...byId('scheme').querySelectorAll('input')];

const canBeSimulated = ({ scheme }) => schemes.get(scheme).can_be_simulated;

const simulateButton = ({ scheme }) =>
  html('button', { type: 'button', class: 'small', click: () => change({ view: 'simulation', receiver: scheme }) }, `Simulate ${scheme}`);

function winners({ rows, winners: [best], left_out: leftOut, unused_flags: unused }) {
  const missing = leftOut.filter(canBeSimulated);
  const cards = (best?.schemes ?? []).map(name => rows.find(row => row.scheme === name)).map((row, rank) => {
    const peak = row.peak_to_mean == null ? 'Gaussian modulation' : `peak/mean ${short(row.peak_to_mean, 3)}`;
    const title = rank > 0 ? `Best within ${peak}` : missing.length > 0 ? `Best with a closed form, at ${peak}` : `Best of those chosen, at ${peak}`;
    const detail = `${fixed(row.bits_per_photon, 4)} bits per photon, ${percent(row.holevo_share)} of Holevo`;
    return card(title, [swatch(row.scheme), row.scheme], detail, rank === 0 ? 'first' : '');
  });
  if (cards.length === 0) cards.push(card('No winner', '–', 'None of these is a receiver with a known rate above 0.'));
  if (leftOut.length > 0) {
    const causes = listed(new Set(leftOut.flatMap(({ obstacle }) => obstacle.split(' and '))), 'conjunction');
    const ignored = unused.length > 0 && rows.length > 0 ? ` The schemes that remain do not depend on ${listed(unused, 'disjunction')}.` : '';
    cards.push(html('div', { class: 'card caution' },
      html('h2', {}, `No closed form: ${leftOut.map(({ scheme }) => scheme).join(', ')}`),
      html('p', { class: 'detail' }, `Not drawn or ranked, because of ${causes}.${ignored}`),
      html('div', { class: 'buttons' }, missing.map(simulateButton))));
  }
  return cards;
}

const weightsInUse = weights => weights?.length > 2
  ? weights.flatMap((weight, index) => weight >= 0.0005 ? `${index + 1}:${weight.toFixed(3)}` : []).join(' ')
  : '';

function note(row) {
  const warning = row.obstacle ? `no closed form with ${row.obstacle}` : row.note;
  return html('span', { class: warning ? 'note warning' : 'note' }, warning ?? schemes.get(row.scheme).summary);
}

const ranking = ({ rows, left_out: leftOut }) => table(rows.length > 0 ? `At E = ${short(rows[0].energy)} photons per mode` : '', [
  { title: 'scheme', words: true, cell: row => [swatch(row.scheme), row.scheme] },
  { title: 'bits/mode', cell: row => fixed(row.rate) },
  { title: 'bits/photon', cell: row => fixed(row.bits_per_photon, 4) },
  { title: 'of Holevo', cell: row => percent(row.holevo_share) },
  { title: 'peak/mean', cell: row => short(row.peak_to_mean, 3) },
  { title: 'N', cell: row => row.modes },
  { title: 'p', cell: row => row.p?.toFixed(4) },
  { title: 'weights', words: true, cell: row => weightsInUse(row.weights) },
  { title: 'note', words: true, cell: note },
], [...rows.toSorted((a, b) => b.rate - a.rate), ...leftOut]);
