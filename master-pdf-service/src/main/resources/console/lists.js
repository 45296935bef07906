import { read } from "./api.js";
import { kbps, nextPage, table, ueLinks } from "./widgets.js";

/** @param {string} cursor */
const from = (cursor) => (cursor ? { cursor } : undefined);

/** @type {import("./types.js").View} */
export const calls = {
  title: "Calls",
  live: true,
  async render({ argument }) {
    const { items, next } = await read("calls", ["sessions"], from(argument));
    const rows = items.map(({ id, pdf, ue }) => [ueLinks(ue), pdf, id]);
    return [table(["Subscriber", "PDF", "Session"], rows, "No call is up."), nextPage("calls", next)];
  },
};

/** @type {import("./types.js").View} */
export const groups = {
  title: "Groups",
  live: true,
  async render({ argument }) {
    const { items, next } = await read("groups", ["groups"], from(argument));
    const rows = items.map(({ name, uri, members, ceilingBps }) => [
      name,
      ueLinks([uri]),
      ceilingBps ? kbps(ceilingBps) : "none",
      ueLinks(members),
    ]);
    return [
      table(["Group", "URI", "Ceiling, kbit/s", "Members"], rows, "There is none. PUT /api/v1/groups/NAME makes one."),
      nextPage("groups", next),
    ];
  },
};
