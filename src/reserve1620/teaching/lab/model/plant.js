// A plant as a student types it: rows of count, MW and outage rate.
import { deckOf, readDeck } from "./deck.js";
import { readField } from "./fields.js";
import { valueOf } from "./machine.js";
import { plain } from "./numbers.js";
import { askAgain, readTyped } from "./typed.js";

/** @typedef {import("./deck.js").Job} Job */
/** @typedef {import("./merge.js").Unit} Unit */
/** @typedef {{count: string, mw: string, rate: string}} Group Like units, as they were typed. */

const MOST_UNITS = 99; // A count on card 1 has two columns.
const PLACES = 9; // Ten columns hold a point and nine digits.

// The address holds each box as it was typed. A character that would divide the boxes or the rows
// is written as ~ and its code, so a size of 1,000 is 1~2c000.
/** @param {string} box */
const packed = (box) => box.replace(/[~,;@x×*]/gi, (mark) => `~${mark.charCodeAt(0).toString(16)}`);
/** @param {string} box */
const unpacked = (box) =>
  box.replace(/~([0-9a-f]{2})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

/** @param {string} text such as "2x50@.04,3x30@2%" @returns {Group[]} */
export function groupsOf(text) {
  return text.split(/[,;]/, MOST_UNITS + 1).map((item) => {
    const [size, ...rate] = item.trim().split("@");
    const parts = size.split(/[x×*]/i);
    const count = parts.length > 1 ? (parts.shift() ?? "") : "1";
    return {
      count: unpacked(count),
      mw: unpacked(parts.join("x")),
      rate: unpacked(rate.join("@")),
    };
  });
}

/** @param {Group[]} groups */
export const textOf = (groups) =>
  groups.map(({ count, mw, rate }) => `${packed(count)}x${packed(mw)}@${packed(rate)}`).join(",");

/** The count and the unit of one typed row. @param {Group} group @param {number} row */
function checked(group, row) {
  /** @param {string} text @param {import("./typed.js").Kind} kind */
  const refusal = (text, kind) => new RangeError(`Row ${row}: ${askAgain(text, kind)}`);
  const count = readTyped(group.count, "count");
  if (!Number.isInteger(count) || count < 1) throw refusal(group.count, "count");
  const size = readTyped(group.mw, "size");
  const fitsField = /^[\d.]{1,9}$/.test(plain(size)) && Number(plain(size)) === size;
  if (!fitsField) throw refusal(group.mw, "size");
  const q = readTyped(group.rate, "rate");
  if (!(q <= 1)) throw refusal(group.rate, "rate");
  return { count, unit: { size, p: 1 - q, q } };
}

/** Every unit of a typed plant, in doubles. @param {Group[]} groups @returns {Unit[]} */
export function unitsOf(groups) {
  const rows = groups.map((group, place) => checked(group, place + 1));
  if (rows.reduce((total, { count }) => total + count, 0) > MOST_UNITS) {
    throw new RangeError(`This plant is too large for the page, which takes ${MOST_UNITS} units.`);
  }
  return rows.flatMap(({ count, unit }) => Array(count).fill(unit));
}

/** A unit as it is punched. A long rate is rounded to fit its field. @param {Unit} unit */
function fieldsOf({ size, q }) {
  /** @param {number} rate */
  const field = (rate) =>
    rate
      .toFixed(PLACES)
      .replace(/0+$/, "")
      .replace(/^0\.(?=\d)/, ".");
  return { size: plain(size), p: field(1 - Number(field(q))), q: field(q) };
}

/**
 * A plant's job, and its deck if it can have one: a 1966 deck gives every unit the same rate.
 * @param {Unit[]} units @returns {{job: Job, text: string | null}}
 */
export function jobOf(units) {
  const fields = units.map(fieldsOf);
  const sizes = fields.map(({ size }) => size);
  const text = deckOf(sizes, fields[0].p, fields[0].q);
  const { start } = /** @type {Job} */ (readDeck(text).job);
  const words = fields.map(({ size, p, q }) => ({
    size: readField(size),
    p: readField(p),
    q: readField(q),
  }));
  const hasOneRate = fields.every(({ q }) => q === fields[0].q);
  return { job: { start, cases: [words] }, text: hasOneRate ? text : null };
}

/**
 * Whether a starting table holds more than one unit, so that rows cannot show it.
 * @param {Job} job
 */
export const hasLongStart = ({ start: [{ chances }] }) => chances.filter(Boolean).length > 2;

/**
 * The rows of a deck's plant in one case. A starting table of one unit is the first row.
 * @param {Job} job @param {number} index @returns {Group[]}
 */
export function groupsOfJob(job, index) {
  const { levels, chances } = job.start[0];
  const first = chances[1] && !hasLongStart(job) ? [{ size: levels[1], q: chances[1] }] : [];
  /** @type {Group[]} */
  const groups = [];
  for (const unit of [...first, ...job.cases[index]]) {
    const [mw, rate] = [plain(valueOf(unit.size)), plain(valueOf(unit.q))];
    const last = groups.at(-1);
    if (last?.mw === mw && last.rate === rate) last.count = String(Number(last.count) + 1);
    else groups.push({ count: "1", mw, rate });
  }
  return groups;
}
