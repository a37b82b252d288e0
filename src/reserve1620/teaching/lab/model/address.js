// The page's address records the plant and the step, so a link opens the same view.
import { given } from "./given.js";
import { plantOfSheet, plantOfStudent } from "./numbered-plants.js";
import { readTyped } from "./typed.js";

/**
 * @typedef {object} State Each part is text, as it was typed. Numbers count from 1.
 * @property {string} [sheet] The number of the worksheet that the plant came from.
 * @property {string} [units] The plant, unless there is a deck.
 * @property {string} [deck]
 * @property {string} [load]
 * @property {string} [case]
 * @property {string} [step]
 * @property {string} [row]
 * @property {string} [only] Of a large deck, work just one case, and so many units of it.
 * @property {string} [practice] What practice mode asks for: "rows" or "risk".
 */

/** @type {(keyof State)[]} */
const KEYS = ["sheet", "units", "deck", "load", "case", "step", "row", "only", "practice"];
const SHEET_NUMBER = /^\d{1,9}$/;

/** A % that starts no escape stands for itself, as in 4%. @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text.replace(/%(?![0-9a-f]{2})/gi, "%25"));
  } catch {
    return text;
  }
}

/** @param {string} address @returns {State} */
export function stateOf(address) {
  const found = new Map();
  for (const pair of address.replace(/^#/, "").split("&")) {
    const [key, ...value] = pair.split("=");
    found.set(key, decoded(value.join("=")));
  }
  /** @type {State} */
  let state = {};
  if (found.has("sheet")) {
    if (SHEET_NUMBER.test(found.get("sheet"))) state = plantOfSheet(Number(found.get("sheet")));
  } else if (found.get("student")) state = plantOfStudent(Number(found.get("student")));
  else if (!found.has("units") && !found.has("deck")) state = stateOf(given.address);
  for (const key of KEYS) if (found.has(key)) state[key] = found.get(key);
  return state;
}

/** Half of an emoji, which a card can be left with, has no encoding. @param {string} text */
const wellFormed = (text) => text.replace(/\p{Surrogate}/gu, "\ufffd");

/** @param {State} state */
export function addressOf(state) {
  /** @param {string} text */
  const encoded = (text) =>
    encodeURIComponent(wellFormed(text)).replaceAll("%40", "@").replaceAll("%2C", ",");
  const pairs = KEYS.flatMap((key) =>
    state[key] === undefined ? [] : `${key}=${encoded(state[key])}`,
  );
  return `#${pairs.join("&")}`;
}

/**
 * The number of the worksheet, or "" unless the plant and the load are still that student's.
 * @param {State} state
 */
export function studentOf({ sheet, units, deck, load }) {
  if (!SHEET_NUMBER.test(sheet ?? "") || deck !== undefined) return "";
  const theirs = plantOfSheet(Number(sheet));
  const hasTheirLoad = readTyped(load ?? "", "load") === Number(theirs.load);
  return units === theirs.units && hasTheirLoad ? theirs.sheet : "";
}

/**
 * Whether the student is still at work, so that the answers must be hidden.
 * @param {State} state
 */
export const isPractising = ({ practice }) => practice !== undefined;

/** Whether the row that is shown is the student's to give. @param {State} state */
export const isRowAsked = (state) => isPractising(state) && state.practice !== "risk";

/**
 * The changes that forget a plant, and the place in its working.
 * @param {State} state @returns {State}
 */
export const withoutPlant = (state) => ({
  practice: isPractising(state) ? "rows" : undefined,
  sheet: undefined,
  units: undefined,
  deck: undefined,
  case: undefined,
  step: undefined,
  row: undefined,
  only: undefined,
});
