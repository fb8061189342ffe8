// Starts the page, and shows the chosen view whenever a setting changes.

import { Refusal } from './api.js';
import { catalogue } from './control-list.js';
import { buildControls, showProblem, syncControls } from './controls.js';
import { byId } from './dom.js';
import { Latest } from './latest.js';
import { buildLinkBar } from './link-bar.js';
import { ratesView } from './rates-view.js';
import { buildSettingsSheet } from './settings-sheet.js';
import { simulationView } from './simulation-view.js';
import { change, load, onChange, state } from './state.js';
import { setStatus } from './status.js';
import { traceView } from './trace-view.js';

const views = { rates: ratesView, trace: traceView, simulation: simulationView };
const tabs = [...document.querySelectorAll('nav button')];
const latest = new Latest();

function update() {
  const view = views[state.view];
  for (const tab of tabs) tab.setAttribute('aria-current', tab.dataset.view === state.view);
  for (const part of document.querySelectorAll('[data-only]')) part.hidden = part.dataset.only !== state.view;
  byId('link-bar').hidden = view === ratesView;
  syncControls(view.schemes());
  view.sync();
  setStatus('waiting');
  latest.run(signal => show(view, signal));
}

async function show(view, signal) {
  let isShown = false;
  const onShown = () => {
    if (isShown) return;
    isShown = true;
    setStatus('current');
    if (latest.isBehind) setStatus('waiting');
    showProblem();
    latest.release();
  };
  try {
    await view.show(signal, onShown);
    onShown();
  } catch (error) {
    if (!signal.aborted && !(error instanceof Refusal)) console.error(error);
    if (latest.isBehind || (signal.aborted && isShown)) return;

    // What a simulation showed before it ran out of time still holds.
    if (!isShown || error.control) setStatus('stale');
    showProblem(signal.aborted ? new Refusal('Stopped before the first result.') : error);
  }
}

try {
  if (catalogue.error) throw catalogue.error;
  byId('version').textContent = `version ${catalogue.version}`;
  byId('address-problem').textContent = load().join(' ');
  buildControls(catalogue);
  buildLinkBar();
  buildSettingsSheet(() => views[state.view].picture);
  for (const view of Object.values(views)) view.build(() => latest.stop());
  for (const tab of tabs) tab.addEventListener('click', () => change({ view: tab.dataset.view }));
  onChange(update);
  change({});
} catch (error) {
  byId('problem').textContent = error.message;
  throw error;
}
