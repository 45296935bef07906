// Builds the page from nodes. A string only ever becomes a text node or an attribute, so no text is read as markup.

/** @typedef {Node | string | number | null | false | undefined} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...nodesOf(children));
  return element;
}

/** @param {Child[]} children */
function nodesOf(children) {
  return children
    .filter((child) => child || child === 0)
    .map((child) => (child instanceof Node ? child : String(child)));
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Shows new content, and leaves alone the nodes that have not changed: they keep the focus and the selection.
 * @param {Node} parent
 * @param {Child[]} children
 */
export function update(parent, ...children) {
  const fresh = nodesOf(children).map((child) => (child instanceof Node ? child : document.createTextNode(child)));
  const present = [...parent.childNodes];
  fresh.forEach((node, index) => {
    const old = present[index];
    if (!old) {
      parent.appendChild(node);
    } else if (!old.cloneNode().isEqualNode(node.cloneNode())) {
      parent.replaceChild(node, old);
    } else if (!old.isEqualNode(node)) {
      update(old, ...node.childNodes);
    }
  });
  for (const old of present.slice(fresh.length)) {
    old.remove();
  }
}
