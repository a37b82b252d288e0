// The page's address holds all of its state, so that any view can be kept or sent.
import { given } from "./dom.js";
import { randomPlant } from "./plant.js";

/**
 * @typedef {object} State Each part is text, as it was typed. Numbers count from 1.
 * @property {string} [units] The plant, unless there is a deck.
 * @property {string} [deck]
 * @property {string} [load]
 * @property {string} [case]
 * @property {string} [step]
 * @property {string} [row]
 * @property {string} [only] Of a large deck, work just one case, and so many units of it.
 */

const KEYS = /** @type {const} */ (["units", "deck", "load", "case", "step", "row", "only"]);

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
  const pairs = address.replace(/^#/, "").split("&");
  const found = new Map(pairs.map((pair) => [pair.split("=")[0], pair.replace(/^[^=]*=?/, "")]));
  const student = found.get("student");
  if (!found.has("units") && !found.has("deck") && !student && address !== given.address) {
    const changes = KEYS.filter((key) => found.has(key)).map((key) => [key, found.get(key)]);
    return { ...stateOf(given.address), ...Object.fromEntries(changes) };
  }
  /** @type {State} */
  const state = student ? randomPlant(Number(student)) : {};
  for (const key of KEYS) if (found.has(key)) state[key] = decoded(found.get(key) ?? "");
  return state;
}

/** @param {State} state */
export function addressOf(state) {
  /** @param {string} text */
  const encoded = (text) =>
    encodeURIComponent(text.toWellFormed()).replaceAll("%40", "@").replaceAll("%2C", ",");
  const pairs = KEYS.flatMap((key) =>
    state[key] === undefined ? [] : `${key}=${encoded(state[key])}`,
  );
  return `#${pairs.join("&")}`;
}
