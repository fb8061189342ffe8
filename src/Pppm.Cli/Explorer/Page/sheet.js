// An SVG drawing that grows downwards. All styling is in attributes, so that the download looks like the page.

import { svg } from './dom.js';

export const ink = {
  dark: '#14263c',
  soft: '#566474',
  faint: '#d5dce4',
  plus: '#0072B2',
  minus: '#D55E00',
  plusI: '#009E73',
  minusI: '#CC79A7',
};

export const signInk = sign => (sign > 0 ? ink.plus : ink.minus);

export class Sheet {
  #parts = [];
  #headings = 0;
  y = 0;

  constructor(width) {
    this.width = width;
    this.left = 62;
    this.right = width - 30;
  }

  add(tag, attributes, tooltip) {
    this.#parts.push(svg(tag, attributes, tooltip && svg('title', {}, tooltip)));
  }

  line(x1, y1, x2, y2, stroke, width = 1, more = {}) {
    this.add('line', { x1, y1, x2, y2, stroke, 'stroke-width': width, ...more });
  }

  text(x, y, words, more = {}) {
    this.#parts.push(svg('text', { x, y: y + 4, fill: ink.soft, 'text-anchor': 'middle', ...more }, words));
  }

  /** A label in the left margin. */
  label(y, words) {
    this.text(this.left - 10, y, words, { 'text-anchor': 'end' });
  }

  heading(title, explanation) {
    this.y += this.#headings++ === 0 ? 10 : 24;
    this.text(0, this.y, `${this.#headings}. ${title}`, {
      'text-anchor': 'start',
      fill: ink.dark,
      'font-size': 14,
      'font-weight': 600,
    });
    this.y += 19;
    this.paragraph(explanation);
  }

  // SVG does not wrap text, so this goes by a generous width of a letter.
  paragraph(words) {
    const letters = Math.max(20, Math.floor(this.width / 6.6));
    for (const line of words.match(new RegExp(`\\S.{0,${letters - 1}}(?=\\s|$)`, 'g'))) {
      this.text(0, this.y, line, { 'text-anchor': 'start' });
      this.y += 16;
    }
  }

  finish(summary, description) {
    this.y += 18;
    this.paragraph(summary);
    const { width, y: height } = this;
    return svg(
      'svg',
      {
        width,
        height,
        viewBox: `0 0 ${width} ${height}`,
        role: 'img',
        'aria-label': summary,
        'font-family': 'system-ui, sans-serif',
        'font-size': 12,
      },
      svg('desc', {}, description),
      svg('rect', { width, height, fill: '#fff' }),
      this.#parts,
    );
  }
}
