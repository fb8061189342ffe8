// Builds elements. Text only ever becomes a text node, so nothing that a user types can become markup.

export const byId = id => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) element.append(child);
  }
  return element;
}

/** An attribute whose value is a function is the listener of that event. */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const card = (title, figure, detail, kind = '') =>
  html(
    'div',
    { class: `card ${kind}` },
    html('h2', {}, title),
    html('p', { class: 'figure' }, figure),
    html('p', { class: 'detail' }, detail),
  );

/**
 * Columns are {title, cell, words, minor}: words align left, numbers right, and a phone has no room for a minor one.
 * A column with nothing in it is left out.
 */
export function table(caption, columns, rows) {
  const shown = columns.filter(column => rows.some(row => column.cell(row)));
  const kind = column => ({ class: `${column.words ? 'words' : 'number'}${column.minor ? ' minor' : ''}` });
  return html(
    'table',
    {},
    html('caption', {}, caption),
    html(
      'thead',
      {},
      html(
        'tr',
        {},
        shown.map(column => html('th', { scope: 'col', ...kind(column) }, column.title)),
      ),
    ),
    html(
      'tbody',
      {},
      rows.map(row =>
        html(
          'tr',
          {},
          shown.map(column => html('td', kind(column), column.cell(row))),
        ),
      ),
    ),
  );
}

/** Calls back whenever a visible element changes its size. */
export function onResize(element, changed) {
  new ResizeObserver(() => {
    if (element.clientWidth > 0) requestAnimationFrame(changed);
  }).observe(element);
}
