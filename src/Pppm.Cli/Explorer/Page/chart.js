// A uPlot chart with a logarithmic x axis, which fills its holder's width and shows values under the pointer.

import { html, onResize } from './dom.js';
import { short } from './format.js';

export const font = '12px system-ui, sans-serif';
const lettering = {
  stroke: '#4a5868',
  font,
  labelFont: `600 ${font}`,
  grid: { stroke: '#e9edf2', width: 1 },
  ticks: { show: false },
};

/** Round values between two ends, as finely as `room` of them allow. */
function logTicks(min, max, room) {
  const first = Math.floor(Math.log10(min));
  const last = Math.ceil(Math.log10(max));
  const within = mantissas =>
    Array.from({ length: last - first + 1 }, (_, index) =>
      mantissas.map(mantissa => Number(`${mantissa}e${first + index}`)),
    )
      .flat()
      .filter(tick => tick >= min * (1 - 1e-9) && tick <= max * (1 + 1e-9));
  if (max / min < 5) {
    const decade = 10 ** Math.floor(Math.log10((max - min) / room));
    const step = [1, 2, 5, 10].map(factor => factor * decade).find(candidate => (max - min) / candidate <= room);
    return Array.from({ length: room + 1 }, (_, index) => (Math.ceil(min / step) + index) * step).filter(
      tick => tick <= max,
    );
  }
  const powers = within([1]);
  return within([1, 2, 5]).length <= room || powers.length < 2
    ? within([1, 2, 5])
    : powers.filter((_, index) => index % Math.ceil(powers.length / room) === 0);
}

const logAxis = (dimension, spacing) => ({
  splits: (plot, _, min, max) => logTicks(min, max, Math.max(3, Math.floor(plot[dimension] / spacing))),
  filter: (_, ticks) => ticks,
});

const labels =
  (text = tick => short(tick, 8)) =>
  (_, ticks) =>
    ticks.map(tick => text(tick));

const widened = (min, max) => (min < max ? [min, max] : [min / 2, max * 2]);

export class Chart {
  #plot;
  #look;
  #holder;
  #tip = html('div', { class: 'tip', hidden: true });

  constructor(holder) {
    this.#holder = holder;
    onResize(holder, () => this.#plot?.setSize(this.#size()));
  }

  /**
   * Draws columns of values, the first of them x. The look has: key (the chart is rebuilt when it changes), xLabel,
   * yLabel, series and tip(index). It may have logY, isSigned, yText(tick), alsoInView (more values of y), xRange,
   * bands, headroom, overlay(plot), onPick(x) and onZoom(from, to).
   */
  draw(look, columns) {
    const isSame = this.#plot && look.key === this.#look.key;
    this.#look = look;
    if (isSame) {
      this.#plot.setData(columns);
      return;
    }
    this.#plot?.destroy();
    this.#tip.hidden = true;
    this.#plot = new uPlot(this.#options(), columns, this.#holder);
    this.#plot.over.append(this.#tip);
    this.#plot.over.addEventListener('click', event => this.#look.onPick?.(this.#plot.posToVal(event.offsetX, 'x')));
  }

  #size() {
    return { width: this.#holder.clientWidth, height: this.#holder.clientHeight };
  }

  #options() {
    const { xLabel, yLabel, yText, logY, series, bands, onZoom, headroom = 10 } = this.#look;
    return {
      ...this.#size(),
      padding: [headroom, 16, 0, 0],
      pxAlign: false,
      legend: { show: false },
      cursor: { y: false, drag: { x: Boolean(onZoom), setScale: false, dist: 6 }, bind: { dblclick: () => null } },
      scales: {
        x: {
          time: false,
          distr: 3,
          range: plot => widened(...(this.#look.xRange ?? [plot.data[0][0], plot.data[0].at(-1)])),
        },
        y: { distr: logY ? 3 : 1, range: (_, min, max) => this.#yRange(min, max) },
      },
      axes: [
        { ...lettering, ...logAxis('width', 80), label: xLabel, size: 24, labelSize: 20, values: labels() },
        {
          ...lettering,
          ...(logY ? logAxis('height', 30) : {}),
          label: yLabel,
          labelSize: 22,
          values: labels(yText),
          size: (_, texts) => 16 + 7 * Math.max(5, ...(texts ?? []).map(text => text.length)),
        },
      ],
      series: [{}, ...series.map(each => ({ points: { show: plot => plot.data[0].length === 1 }, ...each }))],
      bands,
      hooks: {
        draw: [plot => this.#look.overlay?.(plot)],
        setCursor: [plot => this.#showTip(plot)],
        setSelect: [plot => this.#zoom(plot)],
      },
    };
  }

  #yRange(...ends) {
    const { logY, isSigned, alsoInView = [] } = this.#look;
    const values = [...ends, ...alsoInView].filter(Number.isFinite);
    const min = Math.min(...values);
    const max = Math.max(...values);
    if (values.length === 0 || (max <= 0 && !isSigned)) return logY ? [0.1, 1] : [0, 1];
    if (logY) return [min / 1.2, max * 1.2];
    const margin = 0.04 * (max - min || Math.abs(max) || 1);
    if (isSigned) return [min - margin, max + margin];
    return [min >= 0 && min < max / 4 ? 0 : min - margin, max + margin];
  }

  #showTip(plot) {
    const { idx, left } = plot.cursor;
    this.#tip.hidden = idx == null || left < 0;
    if (this.#tip.hidden) return;
    this.#tip.replaceChildren(this.#look.tip(idx));
    const width = this.#tip.offsetWidth;
    const room = plot.over.clientWidth;
    this.#tip.style.left = `${left + 14 + width <= room ? left + 14 : Math.max(left - 14 - width, -40)}px`;
  }

  #zoom(plot) {
    const { left, width } = plot.select;
    plot.setSelect({ width: 0, height: 0 }, false);
    if (width > 0) this.#look.onZoom(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x'));
  }
}
