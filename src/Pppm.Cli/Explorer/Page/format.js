// Numbers as the command line's tables print them. Null gives an empty cell.

const plain = text => text.replace('e+', 'e');

/** That many significant digits, trailing zeros included. */
export function fixed(value, digits = 6) {
  if (value == null) return '';
  if (value === 0) return '0';
  return plain(Math.abs(value) < 1e-4 ? value.toExponential(digits - 1) : value.toPrecision(digits));
}

/** At most that many significant digits. */
export function short(value, digits = 6) {
  if (value == null) return '';
  const rounded = Number(value.toPrecision(digits));
  return plain(
    rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e4) ? rounded.toExponential() : String(rounded),
  );
}

export const percent = share => (share == null ? '' : `${(100 * share).toFixed(1)}%`);

export const gain = share => (share == null ? '' : `${share < 0 ? '−' : '+'}${percent(Math.abs(share))}`);

/** With k, M, G or T after the digits that `format` gives. */
export function prefixed(value, format) {
  const thousands = value < 1 ? 0 : Math.min(Math.floor(Math.log10(1.00005 * value) / 3), 4);
  return `${format(value / 1000 ** thousands)}\u00a0${['', 'k', 'M', 'G', 'T'][thousands]}`;
}

export const bitRate = value => (value == null ? '' : `${prefixed(value, digits => fixed(digits, 4))}bit/s`);

export const count = value => value.toLocaleString('en-US').replaceAll(',', '\u202f');

export const signed = sign => (sign > 0 ? '+' : '−');

export const listed = (words, type) => new Intl.ListFormat('en-GB', { type }).format(words);
