import { call, read } from "./api.js";
import { html } from "./dom.js";
import { plot } from "./plot.js";
import { badge, button, moment, section, table } from "./widgets.js";

/** @typedef {import("./types.js").TierNode} TierNode */

/** A PDF's refusals pass through a master, and are counted there. */
const DOORS = { "P-CSCF": "p-cscf-service", Master: "master-pdf-service", Gateway: "gateway-adapter" };

/**
 * The sum over the nodes of a service, the latest first.
 * @param {import("./types.js").Status} status
 * @param {string} service
 * @param {"calls" | "refusals"} what
 */
function rates({ nodes, intervalSeconds }, service, what) {
  const histories = nodes.filter((node) => node.service === service).map((node) => node[what].toReversed());
  return Array.from(
    { length: Math.max(0, ...histories.map((history) => history.length)) },
    (_, step) => histories.reduce((sum, history) => sum + (history[step] ?? 0), 0) / intervalSeconds,
  );
}

/** @param {TierNode} node */
function nodeRow({ name, service, state, waitingFor, version, startedAt }) {
  const tone = state === "READY" ? "good" : state === "SILENT" ? "bad" : "warn";
  const detail = state === "WAITING" && ` for ${waitingFor.join(" and ")}`;
  return [name, service, html("span", {}, badge(state, tone), detail), version, moment(startedAt)];
}

/**
 * @param {import("./types.js").Pdf} pdf
 * @param {import("./types.js").Status} status
 * @param {import("./types.js").Shell} shell
 */
function pdfRow(
  { identity, live, drained, pins, weight, policy },
  { nodes, pdfs, intervalSeconds },
  { mayChange, act },
) {
  const verb = drained ? "Undrain" : "Drain";
  const change = () =>
    act(
      drained
        ? `Let ${identity} take subscribers again?`
        : `Move every subscriber of ${identity} to other PDFs? Calls go on.`,
      () => call(drained ? "DELETE" : "PUT", ["pdfs", identity, "drain"]),
      `${identity} ${drained ? "takes subscribers again" : "is drained"}.`,
    );
  const all = pdfs.reduce((sum, other) => sum + other.pins, 0);
  return [
    identity,
    live ? badge(drained ? "drained" : "live", drained ? "warn" : "good") : badge("not live", "bad"),
    html(
      "span",
      {},
      html("meter", { value: pins, max: Math.max(all, 1), "aria-label": "Share of all pins" }),
      ` ${pins}`,
    ),
    (nodes.find(({ name }) => name === identity)?.calls.at(-1) ?? 0) / intervalSeconds,
    weight,
    policy.fault ? html("span", {}, badge("refused", "bad"), ` ${policy.fault}`) : (policy.digest ?? "built in"),
    mayChange && button(verb, `${verb} ${identity}`, change),
  ];
}

/** @param {TierNode[]} nodes */
function peerRows(nodes) {
  return nodes
    .filter(({ state }) => state !== "SILENT")
    .flatMap((node) => node.peers.map((peer) => ({ ...peer, node: node.name })))
    .sort((one, other) => Number(one.up) - Number(other.up))
    .map(({ node, protocol, name, up, since, profile, lastError, lastErrorAt }) => [
      name,
      protocol,
      node,
      up ? badge("up", "good") : badge("down", "bad"),
      moment(since),
      profile,
      lastErrorAt && html("span", {}, moment(lastErrorAt), ` ${lastError}`),
    ]);
}

/** @type {import("./types.js").View} */
export const overview = {
  title: "Overview",
  live: true,
  async render(shell) {
    const status = await read("status", ["status"]);
    const refusals = Object.entries(DOORS).map(([name, service]) => ({
      name,
      rates: rates(status, service, "refusals"),
    }));
    return [
      html(
        "div",
        { class: "plots" },
        plot(
          "Call legs per second",
          [{ name: "Authorized", rates: rates(status, "pdf-service", "calls") }],
          status.intervalSeconds,
        ),
        plot("Refusals per second", refusals, status.intervalSeconds),
      ),
      section(
        "Services",
        table(
          ["Node", "Service", "State", "Version", "Started"],
          status.nodes.map(nodeRow),
          "No process has reported.",
        ),
      ),
      section(
        "PDFs",
        table(
          ["PDF", "State", "Pins", "Call legs/s", "Weight", "Policy file", ""],
          status.pdfs.map((pdf) => pdfRow(pdf, status, shell)),
          "No PDF has ever been live.",
        ),
      ),
      section(
        "Peers",
        table(
          ["Peer", "Protocol", "Seen by", "State", "Since", "Profile", "Last error"],
          peerRows(status.nodes),
          "No peer has been heard of.",
        ),
      ),
    ];
  },
};
