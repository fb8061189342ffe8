// One codeword: what was sent, the drawing of its way, and the decision.

import { address, blame, getJson } from './api.js';
import { drawClicks, drawGuesses } from './click-drawing.js';
import { filesOf, showCommands } from './commands.js';
import { byId, card, onWidth, table } from './dom.js';
import { drawAmplitudes, drawNetwork } from './light-drawing.js';
import { linkView, seededFlags } from './link-bar.js';
import { Sheet } from './sheet.js';

const mostSteps = 200;
let journey;

export const journeyView = {
  ...linkView,

  build: () => onWidth(byId('drawing'), draw),

  async show(signal) {
    const flags = seededFlags();
    journey = await getJson(address('journey', flags), signal).catch(blame('scheme', 'receiver'));
    const { modes, p, sent, decision, outcome, correct, note, rows, command } = journey;
    const code = `N = ${modes}${p == null ? '' : `, p = ${p.toFixed(4)}`}`;
    byId('verdict').replaceChildren(
      card('Sent (sign and port)', sent === 'vacuum' ? sent : `pulses ${sent}`, note ? `${code}; ${note}` : code),
      card('Decision', decision, `${correct ? 'Right' : 'Not what was sent'}; counted as ${outcome}`, correct ? 'right' : 'wrong'));
    draw();

    const steps = rows.filter(row => row.text);
    const caption = steps.length === 0 ? 'No detector clicked' : `The receiver's steps${steps.length > mostSteps ? `: the first ${mostSteps} of ${steps.length}` : ''}`;
    byId('story').replaceChildren(table(caption, [
      { title: 'time (slots)', cell: step => step.time.toFixed(6) },
      { title: 'what happens', words: true, cell: step => step.text },
    ], steps.slice(0, mostSteps)));
    showCommands({ title: 'this journey', name: 'codeword', command, files: { ...filesOf('journey', flags, 'csv'), svg: drawingFile } });
  },
};

function draw() {
  if (!journey) return;
  const sheet = new Sheet(byId('drawing').clientWidth);
  const stages = [...Map.groupBy(journey.rows.filter(row => row.event === 'light'), row => row.stage).values()];
  if (stages.length > 0) drawAmplitudes(sheet, stages[0]);
  if (stages.length > 1) drawNetwork(sheet, stages, journey.splitters, journey.rows.filter(row => row.event === 'sent'));
  drawClicks(sheet, journey.rows);
  drawGuesses(sheet, journey.rows);
  byId('drawing').replaceChildren(sheet.finish(`Sent: ${journey.sent}. Decision: ${journey.decision}.`, journey.command));
}

const drawingFile = () => new Blob([new XMLSerializer().serializeToString(byId('drawing').firstChild)], { type: 'image/svg+xml' });
