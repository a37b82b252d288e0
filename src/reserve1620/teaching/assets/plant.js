// A plant as a student types it: rows of count, MW and outage rate.
import { deckOf, readDeck } from "./deck.js";
import { plain } from "./dom.js";
import { readField, valueOf } from "./machine.js";

/** @typedef {import("./deck.js").Job} Job */
/** @typedef {{count: string, mw: string, rate: string}} Group Like units, as they were typed. */

const MOST_UNITS = 99;
const NINE_PLACES = 1e9; // Ten columns hold a point and nine digits.

/** @param {string} text such as "2x50@.04,3x30@2%" @returns {Group[]} */
export function groupsOf(text) {
  return text.split(/[,;]/, MOST_UNITS + 1).map((item) => {
    const [size, rate = ""] = item.trim().split("@");
    const parts = size.split(/[x×*]/i);
    const count = parts.length > 1 ? (parts.shift() ?? "") : "1";
    return { count, mw: parts.join("x"), rate };
  });
}

/** @param {Group[]} groups */
export const textOf = (groups) => groups.map((g) => `${g.count}x${g.mw}@${g.rate}`).join(",");

/** A plain decimal of zero or more, or NaN. @param {string} text */
export const decimal = (text) => (/^(\d+\.?\d*|\.\d+)$/.test(text.trim()) ? Number(text) : NaN);

/** @param {number} billionths */
const fieldOf = (billionths) =>
  (billionths / NINE_PLACES)
    .toFixed(9)
    .replace(/0+$/, "")
    .replace(/^0\.(?=\d)/, ".");

/** @param {Group} group @param {number} row */
function checked({ count, mw, rate }, row) {
  /** @param {string} text @param {string} wanted */
  const refusal = (text, wanted) =>
    new RangeError(
      `Row ${row}: ${text.trim() ? `“${text.slice(0, 30)}” is not` : "give"} ${wanted}.`,
    );
  if (!Number.isInteger(decimal(count)) || decimal(count) < 1)
    throw refusal(count, "a count of units");
  const size = plain(decimal(mw));
  if (!/^[\d.]{1,9}$/.test(size) || Number(size) !== decimal(mw)) {
    throw refusal(mw, "a size in MW, of up to eight digits");
  }
  const share = rate.trim().endsWith("%") ? decimal(rate.trim().slice(0, -1)) / 100 : decimal(rate);
  const out = Math.round(share * NINE_PLACES);
  if (!(share <= 1) || Math.abs(out - share * NINE_PLACES) > 1e-6) {
    throw refusal(rate, "an outage rate from 0 to 1, such as .04 or 4%");
  }
  return { count: decimal(count), size, p: fieldOf(NINE_PLACES - out), q: fieldOf(out) };
}

/**
 * A plant's job, and its deck if it can have one: a 1966 deck gives every unit the same rate.
 * @param {Group[]} groups @returns {{job: Job | null, deck: string | null}}
 */
export function jobOf(groups) {
  const rows = groups.map((group, place) => checked(group, place + 1));
  if (rows.reduce((total, { count }) => total + count, 0) > MOST_UNITS) {
    throw new RangeError(`This plant is too large for the page, which takes ${MOST_UNITS} units.`);
  }
  const units = rows.flatMap((row) => Array.from({ length: row.count }, () => row));
  const deck = deckOf(
    units.map(({ size }) => size),
    rows[0].p,
    rows[0].q,
  );
  const { job } = readDeck(deck);
  if (!job || rows.every(({ q }) => q === rows[0].q)) return { job, deck };
  /** @param {string} text */
  const word = (text) => readField(text) ?? 0;
  job.cases = [units.map(({ size, p, q }) => ({ size: word(size), p: word(p), q: word(q) }))];
  return { job, deck: null };
}

/**
 * The rows of a deck's plant in one case. A starting table of one unit is the first row.
 * @param {Job} job @param {number} index @returns {Group[]}
 */
export function groupsOfJob({ start: [{ levels, chances }], cases }, index) {
  const first = levels.length === 3 ? [{ size: levels[1], q: chances[1] }] : [];
  /** @type {Group[]} */
  const groups = [];
  for (const unit of [...first, ...cases[index]]) {
    const [mw, rate] = [unit.size, unit.q].map((word) => plain(valueOf(word)));
    const last = groups.at(-1);
    if (last?.mw === mw && last.rate === rate) last.count = String(Number(last.count) + 1);
    else groups.push({ count: "1", mw, rate });
  }
  return groups;
}

/**
 * Four units and a load that can be worked by hand. One number always gives the same plant.
 * @param {number} seed
 */
export function randomPlant(seed) {
  let state = Math.imul(seed, 2654435761) >>> 0;
  /** A whole number from 0 to below `count`. @param {number} count */
  function draw(count) {
    state = (Math.imul(state ^ (state >>> 15), 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  }
  const small = 10 + 5 * draw(6);
  const middle = small + 5 + 5 * draw(5);
  const large = middle + 5 + 5 * draw(6);
  const rate = `.0${2 + draw(8)}`;
  const reserve = large + 5 * draw(4);
  return {
    units: `1x${large}@${rate},1x${middle}@${rate},2x${small}@${rate}`,
    load: String(large + middle + 2 * small - reserve),
  };
}
