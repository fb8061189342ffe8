// Who wins at the chosen energy, within each limit on the peak power.

import { card, html } from './dom.js';
import { bitRate, fixed, listed, percent, short } from './format.js';
import { named, titleOf } from './schemes.js';
import { peakLimits } from './winner-strips.js';

export function winnerCards(answer) {
  const [contest] = answer.winners;
  return peakLimits.map((limit, index) => {
    const kind = index === 0 ? 'first' : '';
    const leaders = contest?.leaders?.[index].map(name => answer.rows.find(row => row.scheme === name));
    if (!leaders?.length) return card(`Best at ${limit}`, '–', whyNone(answer), kind);

    const verdict = `${leaders.length > 1 ? 'Tie' : 'Best'} at ${limit}${answer.complete ? '' : ', so far'}`;
    const names = leaders.map(row => html('span', { class: 'leader' }, named(row.scheme)));
    return card(verdict, names, merits(leaders), leaders.length > 1 ? `${kind} tie` : kind);
  });
}

function whyNone({ winners: [contest], left_out: leftOut, simulated }) {
  if (!contest) return 'None of those chosen is a receiver that models all of this hardware.';
  if (contest.leaders) return 'None of those chosen carries any bits within this limit.';
  if (simulated.begun < simulated.planned)
    return `Measuring: ${simulated.begun} of ${simulated.planned} simulated schemes have a rate.`;
  return `No winner without a rate for ${listed(
    leftOut.map(({ scheme }) => titleOf(scheme)),
    'conjunction',
  )}.`;
}

// The leaders come best first, so a tie spans from the last to the first.
function merits(leaders) {
  const span = text => [...new Set([leaders.at(-1), leaders[0]].map(text))].join(' to ');
  const [best] = leaders;
  return [
    `${span(row => fixed(row.bits_per_photon, 3))} bits per photon`,
    best.bit_rate_bps == null
      ? `${span(row => percent(row.holevo_share))} of Holevo`
      : span(row => bitRate(row.bit_rate_bps)),
    leaders.length === 1 && best.peak_to_mean != null && `PAPR ${short(best.peak_to_mean, 3)}`,
  ]
    .filter(Boolean)
    .join(', ');
}
