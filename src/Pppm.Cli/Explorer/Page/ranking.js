// The table of rates at the chosen energy, best first, with its footnotes.

import { html, table } from './dom.js';
import { bitRate, fixed, gain, percent, short } from './format.js';
import { intervalText, measures } from './measures.js';
import { named, schemes } from './schemes.js';
import { energyUnit } from './state.js';

export function ranking({ energies: [energy], rows, left_out: leftOut }, { names, measure, rival }) {
  const ranked = rows.toSorted((a, b) => b.bits_per_slot - a.bits_per_slot);
  const withoutRate = names
    .filter(name => !rows.some(row => row.scheme === name))
    .map(name => leftOut.find(each => each.scheme === name) ?? { scheme: name, isPending: true });
  const footnotes = [...new Set(ranked.flatMap(remarksOn))];
  const letter = remark => String.fromCharCode(97 + footnotes.indexOf(remark));
  const scheme = row =>
    html(
      'span',
      { title: `${row.scheme}: ${schemes.get(row.scheme).summary}` },
      named(row.scheme),
      html('sup', {}, remarksOn(row).map(letter).sort().join(' ')),
    );
  const gains = [
    { title: measure.label(rival), cell: row => gain(row.gain) },
    { title: '95% interval', cell: row => intervalText(measure, row) },
  ];
  const columns = [
    { title: 'scheme', words: true, cell: scheme },
    { title: 'bits/photon', cell: row => fixed(row.bits_per_photon, 4) },
    { title: '95% interval', cell: row => intervalText(measures.bits_per_photon, row) },
    ...(measure === measures.gain ? gains : []),
    { title: 'bit rate', cell: row => bitRate(row.bit_rate_bps) },
    { title: 'bits/mode', cell: row => fixed(row.rate, row.codewords ? 4 : 6) },
    { title: 'photons/mode', cell: row => (energyUnit() === 'slot' ? fixed(row.energy, 3) : '') },
    { title: 'of Holevo', cell: row => percent(row.holevo_share) },
    { title: 'PAPR', cell: row => short(row.peak_to_mean, 3) },
    { title: 'N', cell: row => row.modes },
    { title: 'p', cell: row => row.p?.toFixed(3) },
    { title: 'weights', words: true, cell: row => weightsInUse(row.weights) },
    { title: '', words: true, cell: warning },
  ];
  return [
    table(`At E = ${short(energy)} photons per ${energyUnit()}`, columns, [...ranked, ...withoutRate]),
    html(
      'p',
      { class: 'footnotes aside' },
      footnotes.map(remark => html('span', {}, html('sup', {}, letter(remark)), `${remark} `)),
    ),
  ];
}

const remarksOn = row =>
  [row.omission, row.lower_bound && 'a lower bound: a better decoder may get more', row.caveat].filter(Boolean);

const weightsInUse = weights =>
  weights?.length > 2
    ? weights.flatMap((weight, index) => (weight >= 0.0005 ? `${index + 1}:${weight.toFixed(3)}` : [])).join(' ')
    : '';

function warning({ scheme, isPending, obstacle, omission }) {
  if (isPending) return html('span', { class: 'aside' }, 'simulating…');
  if (obstacle) return html('span', { class: 'note warning' }, `no rate: ${obstacle}`);
  return omission && schemes.get(scheme).role !== 'limit'
    ? html('span', { class: 'note warning' }, `${omission}, so it cannot win`)
    : '';
}
