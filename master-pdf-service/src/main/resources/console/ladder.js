// A trace as a ladder diagram. It is a table, so that it can be read aloud, searched and copied.

import { html, svg } from "./dom.js";

/** @typedef {import("./types.js").TraceEvent} TraceEvent */

const LANE = 84;
const MIDDLE = 15;

/** From left to right, as a call's messages travel. */
const ORDER = ["UE", "core", "p-cscf-service", "other", "master-pdf-service", "pdf-service", "gateway-adapter", "SGSN"];

/**
 * @param {TraceEvent[]} events
 * @param {import("./types.js").TierNode[]} nodes
 */
function lanesOf(events, nodes) {
  /** @param {string} lane */
  const rank = (lane) => {
    const kind = nodes.find(({ name }) => name === lane)?.service ?? lane.replace(/ .*/, "");
    return ORDER.indexOf(ORDER.includes(kind) ? kind : "other");
  };
  const named = events.flatMap(({ from, to }) => [from, to]).filter((lane) => lane !== null);
  return [...new Set(named)].sort((one, other) => rank(one) - rank(other));
}

/**
 * @param {TraceEvent} event
 * @param {string[]} lanes
 */
function rung({ from, to }, lanes) {
  /** @param {string} lane */
  const x = (lane) => (lanes.indexOf(lane) + 0.5) * LANE;
  const rails = lanes.map((lane) => svg("line", { class: "rail", x1: x(lane), x2: x(lane), y1: 0, y2: "100%" }));
  const marks = [];
  if (from && to) {
    const back = x(to) > x(from) ? -8 : 8;
    marks.push(svg("path", { class: "arrow", d: `M${x(from)} ${MIDDLE}H${x(to)}l${back} -4v8l${-back} -4` }));
  } else if (from) {
    marks.push(svg("circle", { class: "arrow", cx: x(from), cy: MIDDLE, r: 4 }));
  }
  const label = to ? `from ${from} to ${to}` : `at ${from ?? "an unknown node"}`;
  return svg("svg", { width: lanes.length * LANE, role: "img", "aria-label": label }, ...rails, ...marks);
}

/** @param {string} lane */
function heading(lane) {
  const [, first, rest] = /^([^. ]*)[. ]?(.*)/.exec(lane) ?? [];
  return html("span", { title: lane }, first, html("small", {}, rest));
}

/** @param {string} time */
function clock(time) {
  const date = new Date(time);
  return html(
    "time",
    { datetime: time },
    `${date.toLocaleTimeString("sv")}.${String(date.getMilliseconds()).padStart(3, "0")}`,
  );
}

/**
 * @param {TraceEvent[]} events
 * @param {import("./types.js").TierNode[]} nodes
 */
export function ladder(events, nodes) {
  const lanes = lanesOf(events, nodes);
  const rows = events.map((event) =>
    html(
      "tr",
      { class: `${event.protocol.toLowerCase()} ${event.kind.toLowerCase()}` },
      html("td", {}, clock(event.time)),
      html("td", { class: "rung" }, rung(event, lanes)),
      html("td", { class: "protocol" }, event.protocol),
      html(
        "td",
        {},
        event.kind === "REFUSAL" && html("strong", {}, "Refused: "),
        event.summary,
        event.reason && html("div", { class: "reason" }, event.reason),
      ),
    ),
  );
  const headings = ["Time", html("div", { class: "lanes" }, ...lanes.map(heading)), "", "What, and why"];
  return html(
    "table",
    { class: "ladder" },
    html("thead", {}, html("tr", {}, ...headings.map((content) => html("th", { scope: "col" }, content)))),
    html("tbody", {}, ...rows),
  );
}
