// Building blocks for the views. Text only ever enters the page as text.
import { counted, quoted } from "../model/numbers.js";
import { readTyped } from "../model/typed.js";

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

/**
 * Put a text in a box, unless it is there. The state keeps what was typed, so the box that is being
 * typed in is never rewritten.
 * @param {HTMLInputElement} box @param {string} text
 */
export function showInBox(box, text) {
  if (box.value.trim() !== text.trim()) box.value = text;
}

/**
 * Give an element so many children, and leave those that it has in place, with the focus.
 * @param {string} id @param {number} count @param {(number: number) => Element} make
 */
export function keepChildren(id, count, make) {
  const parent = byId(id);
  while (parent.children.length > count) parent.lastChild?.remove();
  while (parent.children.length < count) parent.append(make(parent.children.length + 1));
}

/**
 * Act on a form when it is sent, if its one box holds a whole number from 1 to `most`.
 * @param {string} id The box. @param {number} most
 * @param {(number: number, event: SubmitEvent) => void} act
 */
export function watchNumberForm(id, most, act) {
  const box = inputById(id);
  box.addEventListener("input", () => box.setCustomValidity(""));
  box.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    const number = readTyped(box.value, "count");
    if (Number.isInteger(number) && number >= 1 && number <= most) return act(number, event);
    const wanted = `a whole number from 1 to ${most.toLocaleString("en")}`;
    box.setCustomValidity(`${quoted(box.value)} is not ${wanted}.`);
    box.reportValidity();
  });
}

/**
 * Set an ARIA state. Properties such as `ariaInvalid` do nothing in Firefox before 119.
 * @param {Element} element @param {string} name @param {string | boolean} value
 */
export const setAria = (element, name, value) => element.setAttribute(`aria-${name}`, `${value}`);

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

export const MOST_ROWS_SHOWN = 240; // More would make each step of a large table slow.

/** The rows to show of a table that may be long. @param {number} length @param {number} centre */
export function rowsRound(length, centre, most = MOST_ROWS_SHOWN) {
  const count = Math.min(length, most);
  const first = Math.max(0, Math.min(centre - Math.floor(count / 2), length - count));
  return Array.from({ length: count }, (_, place) => first + place);
}

/**
 * The rows of a long table round one of them, with a line wherever others are left out.
 * @param {number} length @param {number} centre @param {(row: number) => HTMLElement} rowOf
 * @param {number} [most]
 */
export function longTableRows(length, centre, rowOf, most) {
  const rows = rowsRound(length, centre, most);
  /** @param {number} count */
  const gap = (count) => {
    const words = html("td", { colspan: 4 }, `… ${counted(count, "more row")}`);
    return count > 0 ? [html("tr", { class: "small" }, words)] : [];
  };
  return [...gap(rows[0]), ...rows.map(rowOf), ...gap(length - rows[0] - rows.length)];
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
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", { href, download: name }).click();
}
