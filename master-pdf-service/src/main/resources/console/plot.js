import { html, svg } from "./dom.js";

const WIDTH = 560;
const HEIGHT = 150;
const MARGIN = { left: 44, right: 14, top: 8, bottom: 22 };
const SPAN_SECONDS = 180;

/** @typedef {{name: string, rates: number[]}} Series the latest rate comes first */

/**
 * The next of 1, 2, 5, 10, 20 and so on.
 * @param {number} value
 */
function roundedUp(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}

/**
 * @param {string} title
 * @param {Series[]} series
 * @param {number} interval the seconds between two rates
 */
export function plot(title, series, interval) {
  const top = roundedUp(Math.max(0, ...series.flatMap(({ rates }) => rates)));
  /** @param {number} age */
  const x = (age) => WIDTH - MARGIN.right - (age / SPAN_SECONDS) * (WIDTH - MARGIN.left - MARGIN.right);
  /** @param {number} rate */
  const y = (rate) => HEIGHT - MARGIN.bottom - (rate / top) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const grid = [0, top / 2, top].flatMap((rate) => [
    svg("line", { class: "grid", x1: x(SPAN_SECONDS), x2: x(0), y1: y(rate), y2: y(rate) }),
    svg("text", { x: MARGIN.left - 6, y: y(rate) + 4, "text-anchor": "end" }, rate),
  ]);
  const times = [180, 120, 60, 0].map((age) =>
    svg("text", { x: x(age), y: HEIGHT - 4, "text-anchor": "middle" }, age ? `-${age / 60} min` : "now"),
  );
  const lines = series.map(({ rates }, index) =>
    svg("polyline", {
      class: `series-${index}`,
      points: rates.map((rate, step) => `${x(step * interval)},${y(rate)}`).join(" "),
    }),
  );
  const legend = series.map(({ name, rates }, index) =>
    html("li", { class: `series-${index}` }, `${name}: ${rates[0] ?? 0}`),
  );
  return html(
    "figure",
    {},
    html("figcaption", {}, html("h2", {}, title), html("ul", {}, ...legend)),
    svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `${title}, over three minutes` },
      ...grid,
      ...times,
      ...lines,
    ),
  );
}
