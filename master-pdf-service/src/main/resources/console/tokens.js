import { call } from "./api.js";
import { html, update } from "./dom.js";
import { badge, button, form, table } from "./widgets.js";

/**
 * @param {import("./types.js").Explanation} explanation
 * @param {() => unknown} revoke
 * @param {boolean} mayChange
 */
function fields({ type, id, pdf, keyId, signatureValid, group, ues }, revoke, mayChange) {
  const signature = signatureValid ? badge("valid", "good") : badge("not valid", "bad");
  const row = [
    id,
    badge(type, "plain"),
    group,
    pdf,
    keyId,
    signature,
    ues,
    mayChange && button("Revoke", `Revoke token ${id}`, revoke),
  ];
  return table(["Id", "Type", "Group", "PDF", "Key", "Signature", "UEs in a call", ""], [row], "");
}

/** @type {import("./types.js").View} */
export const tokens = {
  title: "Tokens",
  live: false,
  async render({ mayChange, act }) {
    const result = html("div", { "aria-live": "polite" });
    /** @param {string} token */
    const explain = async (token) => {
      const body = { token };
      const revoke = () =>
        act(
          "Revoke this token? Every call that uses it loses its bearer.",
          () => call("POST", ["tokens", "revoke"], { body }).then(() => explain(token)),
          "The token is revoked.",
        );
      const content = await call("POST", ["tokens", "explain"], { body }).then(
        (explanation) => fields(/** @type {import("./types.js").Explanation} */ (explanation), revoke, mayChange),
        (/** @type {Error} */ error) => html("p", { class: "verdict" }, error.message),
      );
      update(result, content);
    };
    return [
      form("A token, as in P-Media-Authorization", { name: "token", autocomplete: "off" }, "Explain", explain),
      result,
    ];
  },
};
