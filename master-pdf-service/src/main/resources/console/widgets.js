import { html } from "./dom.js";

/** @typedef {import("./dom.js").Child} Child */

/**
 * @param {string} title
 * @param {Child[]} content
 */
export const section = (title, ...content) =>
  html("section", { "aria-label": title }, html("h2", {}, title), ...content);

/** @param {Child[]} text */
export const hint = (...text) => html("p", { class: "hint" }, ...text);

/**
 * @param {string[]} headings
 * @param {Child[][]} rows
 * @param {string} whenEmpty
 */
export function table(headings, rows, whenEmpty) {
  if (rows.length === 0) {
    return hint(whenEmpty);
  }
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)))),
    html("tbody", {}, ...rows.map((cells) => html("tr", {}, ...cells.map((cell) => html("td", {}, cell))))),
  );
}

/** @param {string} constant */
export const words = (constant) => constant.toLowerCase().replaceAll("_", " ");

/**
 * @param {string} text
 * @param {"good" | "warn" | "bad" | "plain"} tone
 */
export const badge = (text, tone) => html("span", { class: `badge ${tone}` }, words(text));

/**
 * @param {string} text
 * @param {string} label names its object too. A button with another label is another button, with its own action
 * @param {() => unknown} action
 */
export function button(text, label, action) {
  const element = html("button", { type: "button", "aria-label": label }, text);
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {string} label
 * @param {import("./dom.js").Attributes} attributes those of its one input
 * @param {string} verb
 * @param {(value: string) => unknown} action
 */
export function form(label, attributes, verb, action) {
  const input = html("input", { required: "", spellcheck: "false", ...attributes });
  const element = html("form", {}, html("label", {}, html("span", {}, label), input), html("button", {}, verb));
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    action(input.value.trim());
  });
  return element;
}

/**
 * @param {string} page
 * @param {string} argument
 */
export const addressOf = (page, argument) => `#/${page}/${encodeURIComponent(argument)}`;

/** @param {string[]} names */
export const ueLinks = (names) =>
  html("span", { class: "names" }, ...names.map((name) => html("a", { href: addressOf("ue", name) }, name)));

/**
 * @param {string} page
 * @param {?string} cursor
 */
export const nextPage = (page, cursor) =>
  cursor && html("p", {}, html("a", { href: addressOf(page, cursor) }, "Next page"));

/** @param {number} bps */
export const kbps = (bps) => (bps / 1000).toLocaleString("en", { maximumFractionDigits: 3 });

/** @param {string} time */
export function moment(time) {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return html("time", { datetime: time }, today ? date.toLocaleTimeString("sv") : date.toLocaleString("sv"));
}
