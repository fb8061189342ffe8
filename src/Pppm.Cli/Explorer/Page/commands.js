// The command lines that reproduce a view, and its downloads.

import { Refusal, address, getFile } from './api.js';
import { showProblem } from './controls.js';
import { byId, html } from './dom.js';

let entries = [];

/** The downloads of a route, in those formats. */
export const filesOf = (route, flags, ...formats) =>
  Object.fromEntries(formats.map(format => [format, () => getFile(address(route, { ...flags, format }))]));

/**
 * Each entry is {title, command, name, files}, where files maps a format to a function that gives its Blob.
 * A command may have several lines. An entry whose work is not finished has none yet.
 */
export function showCommands(...shown) {
  // A running simulation rewrites its command all the time, and the buttons must stay under the pointer.
  if (shown.map(entry => entry.name).join() !== entries.map(entry => entry.name).join()) {
    byId('commands').replaceChildren(...shown.map(row));
  }
  entries = shown;
  entries.forEach(({ command }, index) => {
    const element = byId('commands').children[index];
    const code = element.querySelector('code');
    const text = command ?? 'The command lines follow when all rates are in.';
    if (code.textContent !== text) code.replaceChildren(...unbroken(text));
    for (const button of element.querySelectorAll('button')) button.disabled = !command;
  });
}

// A line may break before a flag, but not between its dashes.
const unbroken = command =>
  command.split(/(\n| (?=--))/).map((part, index) => (index % 2 ? part : html('span', {}, part)));

const row = ({ title, files }, index) =>
  html(
    'div',
    { class: 'command' },
    html('h2', {}, title),
    html('code'),
    html(
      'div',
      { class: 'buttons' },
      action('Copy', `Copy the command line of ${title}`, () => copy(entries[index].command)),
      Object.keys(files).map(format =>
        action(format.toUpperCase(), `Download ${title} as ${format.toUpperCase()}`, () =>
          download(entries[index], format),
        ),
      ),
    ),
  );

const action = (text, label, work) =>
  html(
    'button',
    {
      type: 'button',
      'aria-label': label,
      async click({ currentTarget: button }) {
        if (button.textContent !== text) return;
        button.textContent = '…';
        try {
          await work();
          button.textContent = 'Done';
        } catch (error) {
          button.textContent = 'Failed';
          showProblem(new Refusal(error.message));
        }
        setTimeout(() => (button.textContent = text), 1000);
      },
    },
    text,
  );

const copy = text => navigator.clipboard.writeText(text);

async function download({ name, files }, format) {
  const url = URL.createObjectURL(await files[format]());
  html('a', { href: url, download: `pppm-${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
