// Building blocks. Text only ever enters the page as text.

/** @typedef {Node | string} Child */
/** @typedef {Record<string, string | number | boolean>} Attributes */
/** @typedef {{name: string, deck: string, slips: Record<string, string[] | null>}} Print */
/**
 * @typedef {object} Given What the Python package has put in the page.
 * @property {number[]} rows The rows of a card, from the top.
 * @property {Record<string, number[]>} holes
 * @property {{table: number, all: number}} mostRows
 * @property {Record<string, string>} decks
 * @property {Print[]} prints By "L M", each record's printed CP and other slips; null if missing.
 * @property {string} address Where the page opens, if its own address says nothing.
 */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {Given} */
export const given = JSON.parse(byId("data").textContent ?? "");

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
  filled(document.createElementNS(byId("drawings").namespaceURI, tag), attributes, children);

/** @param {string} id @param {(Child | Child[])[]} children */
export function fill(id, ...children) {
  byId(id).replaceChildren();
  filled(byId(id), {}, children);
}

/** @param {string[]} headings @param {HTMLElement[]} rows */
export function tableParts(headings, rows) {
  const cells = headings.map((heading) => html("th", { scope: "col" }, heading));
  return [html("thead", {}, html("tr", {}, cells)), html("tbody", {}, rows)];
}

/** @param {Attributes} attributes @param {(Child | Child[])[]} cells */
export const tableRow = (attributes, cells) =>
  html(
    "tr",
    attributes,
    cells.map((cell) => html("td", {}, cell)),
  );

/** A number as the thesis writes it: 12, .0396, 2.048e-19. @param {number} value */
export const plain = (value) => String(Number(value.toPrecision(8))).replace(/^(-?)0\./, "$1.");

/** @param {number} count @param {string} noun */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const MOST_ROWS_SHOWN = 240;

/** The rows to show of a table that may be long: those round one. @param {number} length @param {number} centre */
export function rowsRound(length, centre) {
  const count = Math.min(length, MOST_ROWS_SHOWN);
  const first = Math.max(0, Math.min(centre - count / 2, length - count));
  return Array.from({ length: count }, (_, place) => first + place);
}

/** Scroll a box to a row in it, and leave the page where it is. @param {string} id @param {string} selector */
export function reveal(id, selector) {
  const box = byId(id);
  const row = box.querySelector(selector)?.getBoundingClientRect();
  const { top, bottom, height } = box.getBoundingClientRect();
  if (row && (row.top < top + 32 || row.bottom > bottom)) {
    box.scrollTop += row.top - top - (height - row.height) / 2;
  }
}
