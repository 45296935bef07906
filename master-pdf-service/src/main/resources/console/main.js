// Logs in, and shows the page that the address names.

import { ApiError, forgetCredential, hasCredential, keepCredential, read } from "./api.js";
import { html, update } from "./dom.js";
import { calls, groups } from "./lists.js";
import { overview } from "./overview.js";
import { subscriber } from "./subscriber.js";
import { tokens } from "./tokens.js";
import { addressOf, button, form, hint, words } from "./widgets.js";

const REFRESH_MS = 2000;
const TITLE = "IMS policy tier";
const MENU = { overview, calls, groups, tokens };
const VIEWS = new Map(Object.entries({ ...MENU, ue: subscriber }));

const heading = html("h1", { tabindex: -1 });
const problem = html("p", { role: "alert", class: "verdict" });
const outcome = html("p", { role: "status" });
const content = html("div");
const menu = html("nav", { "aria-label": "Pages" });

let mayChange = false;
/** Counts the loads, so that the answer to an earlier one is not shown over a later one's. */
let loads = 0;

function place() {
  const [, page = "", ...rest] = location.hash.split("/");
  const view = VIEWS.get(page) ?? overview;
  try {
    return { view, argument: decodeURIComponent(rest.join("/")) };
  } catch {
    return { view, argument: rest.join("/") };
  }
}

function logOut() {
  forgetCredential();
  location.reload();
}

/** @type {import("./types.js").Shell["act"]} */
async function act(question, change, done) {
  if (confirm(question)) {
    outcome.textContent = await change().then(
      () => done,
      (/** @type {Error} */ error) => `That has failed: ${error.message}`,
    );
    if (place().view.live) {
      await load();
    }
  }
}

async function load() {
  const own = ++loads;
  const { view, argument } = place();
  const result = await view.render({ argument, mayChange, act }).catch((/** @type {Error} */ error) => error);
  if (own !== loads) {
    return;
  }
  if (result instanceof ApiError && result.status === 401) {
    logOut();
  } else if (result instanceof Error) {
    update(problem, `${result.message} What is shown may be old.`);
  } else {
    update(problem);
    update(content, ...result);
  }
  if (view.live) {
    setTimeout(() => own === loads && load(), REFRESH_MS);
  }
}

function navigate() {
  const { view } = place();
  document.title = `${view.title} · ${TITLE}`;
  heading.textContent = view.title;
  const links = Object.entries(MENU).map(([page, its]) =>
    html("a", { href: `#/${page}`, "aria-current": its === view ? "page" : "false" }, its.title),
  );
  update(menu, ...links);
  update(outcome);
  update(content);
  heading.focus();
  return load();
}

/** @param {import("./types.js").Caller} caller */
function open(caller) {
  mayChange = caller.role === "OPERATOR";
  const search = form(
    "Subscriber",
    { name: "ue", type: "search", placeholder: "Address, IMSI, number, SIP URI or Call-ID ( / )" },
    "Find",
    (name) => {
      location.hash = name ? addressOf("ue", name) : location.hash;
    },
  );
  document.body.replaceChildren(
    html(
      "header",
      {},
      html("strong", {}, TITLE),
      menu,
      search,
      html("span", {}, `${caller.name} (${words(caller.role)})`),
      button("Log out", "Log out", logOut),
    ),
    html("main", {}, heading, problem, outcome, content),
  );
  addEventListener("hashchange", navigate);
  addEventListener("keydown", (event) => {
    if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
      event.preventDefault();
      search.querySelector("input")?.select();
    }
  });
  return navigate();
}

async function enter() {
  const caller = await read("caller", ["caller"]).catch((/** @type {Error} */ error) => error);
  if (!(caller instanceof Error) && ["OPERATOR", "READ_ONLY"].includes(caller.role)) {
    return open(caller);
  }
  forgetCredential();
  askForCredential(
    caller instanceof Error ? caller.message : `The role ${words(caller.role)} may not use the console.`,
  );
}

/** @param {string} fault */
function askForCredential(fault) {
  const login = form(
    "API key or access token",
    { name: "key", type: "password", autocomplete: "current-password" },
    "Log in",
    (credential) => {
      // A header cannot carry other characters, and no key has them.
      if (/^[!-~]+$/.test(credential)) {
        keepCredential(credential);
        enter();
      } else {
        askForCredential("A key has only ASCII characters, and no spaces.");
      }
    },
  );
  update(problem, fault);
  document.body.replaceChildren(
    html(
      "main",
      { class: "login" },
      html("h1", {}, TITLE),
      login,
      problem,
      hint("The local stack's key is in .tier/api-key."),
    ),
  );
  login.querySelector("input")?.focus();
}

if (hasCredential()) {
  enter();
} else {
  askForCredential("");
}
