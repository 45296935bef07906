import { call, orNothing, read } from "./api.js";
import { html } from "./dom.js";
import { ladder } from "./ladder.js";
import { badge, button, hint, kbps, moment, section, table, ueLinks, words } from "./widgets.js";

/** @param {import("./types.js").Qos} qos */
const rate = ({ uplinkBps, downlinkBps }) => `${kbps(uplinkBps)} / ${kbps(downlinkBps)}`;

/** @param {(import("./types.js").Flow & {name: string})[]} flows */
function flowTable(flows) {
  const rows = flows.map((flow) => [
    flow.name,
    badge(flow.gate, flow.gate === "ENABLED" ? "good" : "warn"),
    flow.qci,
    rate(flow),
    html("code", {}, flow.filters.join("\n")),
  ]);
  return rows.length > 0 && table(["Flow", "Gate", "QCI", "kbit/s up / down", "Filters"], rows, "");
}

/**
 * @param {import("./types.js").Session} session
 * @param {import("./types.js").Shell} shell
 */
function callCard({ id, via, state, emergency, reason, flows }, { mayChange, act }) {
  // A REST session has no AF that could be told to end it.
  const request = () => (via === "REST" ? call("DELETE", ["sessions", id]) : call("POST", ["sessions", id, "abort"]));
  const end = () => act(`End session ${id}? Its call loses its bearer.`, request, `Session ${id} is ended.`);
  return html(
    "article",
    {},
    html(
      "header",
      {},
      html("h3", {}, id),
      badge(via, "plain"),
      badge(state, state === "ACTIVE" ? "good" : "bad"),
      emergency && badge("emergency", "warn"),
      html("span", { class: reason.startsWith("no bearer") ? "verdict" : "" }, reason),
      mayChange && button("End", `End session ${id}`, end),
    ),
    flowTable(flows.map((flow) => ({ ...flow, name: `(${flow.component},${flow.flow})` }))),
  );
}

/** @param {import("./types.js").Context} context */
function contextCard(context) {
  const { nsapi, address, apn, state, qci, decisionVersion, flows } = context;
  const decision = flows.length > 0 && `; decision ${decisionVersion}: QCI ${qci}, ${rate(context)} kbit/s`;
  return html(
    "article",
    {},
    html(
      "header",
      {},
      html("h3", {}, nsapi === null ? "Bearer" : `NSAPI ${nsapi}`),
      badge(words(state), state === "AUTHORIZED" ? "good" : "plain"),
      html("span", {}, address ?? "a group's", apn && ` on APN ${apn}`, decision),
    ),
    flowTable(flows),
  );
}

/**
 * @param {string} name one that its pin may be found by
 * @param {import("./types.js").Shell} shell
 */
async function present(name, shell) {
  const [ue, sessions] = await Promise.all([
    orNothing(read("ue", ["ues", name])),
    orNothing(read("sessions", ["ues", name, "sessions"])),
  ]);
  if (!ue) {
    return [hint("It has no registration, call or context now.")];
  }
  const gateways = [...new Set(ue.connections.map(({ gateway }) => gateway))].join(", ");
  const calls = sessions?.items ?? [];
  return [
    html("p", {}, `PDF: ${ue.pdf}. Registrations: ${ue.registrationCount}. Gateway: ${gateways || "none"}.`),
    section(
      "Calls",
      ...calls.map((session) => callCard(session, shell)),
      calls.length === 0 && hint("None."),
      sessions?.next && hint("It has more."),
    ),
    section("Contexts", ...ue.contexts.map(contextCard), ue.contexts.length === 0 && hint("None.")),
  ];
}

/**
 * @param {import("./types.js").TraceEvent[]} events
 * @param {import("./types.js").TierNode[]} nodes
 */
function warnings(events, nodes) {
  const began = Date.parse(events[0]?.time ?? "");
  const overrun = nodes.filter(({ traceIncompleteAt }) => traceIncompleteAt && Date.parse(traceIncompleteAt) >= began);
  return (
    overrun.length > 0 &&
    hint(`Events may be missing: ${overrun.map(({ name }) => name).join(", ")} could not store all of theirs.`)
  );
}

/** @type {import("./types.js").View} */
export const subscriber = {
  title: "Subscriber",
  live: true,
  async render(shell) {
    const [trace, { nodes }] = await Promise.all([
      orNothing(read("trace", ["ues", shell.argument, "trace"])),
      read("status", ["status"]),
    ]);
    if (!trace) {
      return [
        hint(
          `Nothing is known of “${shell.argument}”. Try another of its names; a refused request may have had only one.`,
        ),
      ];
    }
    const refusal = trace.events.findLast(({ kind }) => kind === "REFUSAL");
    // The trace is wanted most when no PDF answers.
    const state = await present(trace.subject, shell).catch((/** @type {Error} */ error) => [
      hint(`Its calls and contexts cannot be read: ${error.message}`),
    ]);
    return [
      html("p", {}, ueLinks(trace.names)),
      html(
        "div",
        {},
        refusal &&
          html(
            "p",
            { class: "verdict" },
            "Last refusal, at ",
            moment(refusal.time),
            `: ${refusal.summary}. `,
            html("strong", {}, refusal.reason),
          ),
      ),
      html("div", {}, ...state),
      section("Trace", warnings(trace.events, nodes), ladder(trace.events, nodes)),
    ];
  },
};
