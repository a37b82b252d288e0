// Building blocks for the views. Text only ever enters the page as text.

/** @typedef {Node | string} Child */
/** @typedef {Record<string, string | number | boolean>} Attributes */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @template {Element} T
 * @param {T} node @param {Attributes} attributes @param {(Child | Child[])[]} children
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children.flat()) node.append(child);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {(Child | Child[])[]} children
 */
export const html = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {(Child | Child[])[]} children */
export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS(byId("flow-chart").namespaceURI, tag), attributes, children);

/** Replace all that an element holds. @param {string} id @param {(Child | Child[])[]} children */
export function fill(id, ...children) {
  byId(id).replaceChildren();
  filled(byId(id), {}, children);
}

/**
 * Fill an element that a screen reader reads out, but only if its words have changed.
 * @param {string} id @param {(Child | Child[])[]} children
 */
export function announce(id, ...children) {
  const words = html("div", {}, ...children);
  if (words.textContent !== byId(id).textContent) fill(id, [...words.childNodes]);
}

/** @param {Child[]} headings @param {HTMLElement[]} rows */
export function tableParts(headings, rows) {
  const cells = headings.map((heading) => html("th", { scope: "col" }, heading));
  return [html("thead", {}, html("tr", {}, cells)), html("tbody", {}, rows)];
}

/** @param {Attributes} attributes @param {(Child | Child[])[]} cells */
export function tableRow(attributes, cells) {
  const boxed = cells.map((cell) => html("td", {}, cell));
  return html("tr", attributes, boxed);
}

const MOST_ROWS_SHOWN = 240; // More would make each step of a large table slow.

/** The rows to show of a table that may be long. @param {number} length @param {number} centre */
export function rowsRound(length, centre, most = MOST_ROWS_SHOWN) {
  const count = Math.min(length, most);
  const first = Math.max(0, Math.min(centre - Math.floor(count / 2), length - count));
  return Array.from({ length: count }, (_, place) => first + place);
}

/**
 * Scroll a box to a row in it, and leave the page where it is.
 * @param {string} id @param {string} selector
 */
export function reveal(id, selector) {
  const box = byId(id);
  const row = box.querySelector(selector)?.getBoundingClientRect();
  if (!row) return;
  const { top, bottom, height } = box.getBoundingClientRect();
  // The row above must be clear of the box's headings, and the row below must show too.
  if (row.top < top + 2 * row.height || row.bottom > bottom - row.height) {
    box.scrollTop += row.top - top - (height - row.height) / 2;
  }
}

/** Move the eye and the keyboard to a part of the page. @param {string} id */
export function goTo(id) {
  byId(id).scrollIntoView();
  byId(id).focus({ preventScroll: true });
}

/** Whether a key is meant for the browser. @param {KeyboardEvent} event */
export const isShortcut = (event) => event.altKey || event.ctrlKey || event.metaKey;

/** Offer a text as a file to save. @param {string} name @param {string} text */
export function download(name, text) {
  const href = `data:text/plain;charset=utf-8,${encodeURIComponent(text.toWellFormed())}`;
  html("a", { href, download: name }).click();
}
