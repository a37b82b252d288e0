// A 1966 deck, read as the 1620 read it: every line is a card, mistakes and all.
import { checkStack } from "./stack.js";
import { faultAt, misreadings } from "./faults.js";
import {
  COUNT_NAMES,
  COUNT_WIDTH,
  FIELD_WIDTH,
  SIZES_PER_CARD,
  countsOf,
  readFieldOf,
  sizesByCard,
  spanOf,
} from "./fields.js";
import { isBlank, isRemark } from "./loose.js";
import { punched, valueOf } from "./machine.js";
import { quoted } from "./numbers.js";

/** @typedef {import("./faults.js").Fault} Fault */
/** @typedef {import("./faults.js").Line} Line */
/** @typedef {import("./merge.js").Table} Table */
/** @typedef {import("./merge.js").Unit} Unit */
/** @typedef {{start: number, stop: number, name: string, value: number}} Field */
/** @typedef {{role: string, fields: Field[]}} Reading What one card was taken for. */
/** @typedef {{start: [Table, Table], cases: Unit[][]}} Job Its numbers are the machine's words. */
/**
 * @typedef {object} Deck
 * @property {Job | null} job
 * @property {Reading[]} readings One for each card that the machine reads.
 * @property {Fault[]} faults
 * @property {string} [mended] The deck without its remarks, if they are all that is wrong with it.
 * @property {number[]} [starts] The first card of each deck, if the cards are sound.
 */

export const SIZES_ROLE = "the sizes of the units";
const ROW_NAMES = ["level in MW", "the level again", "its probability", "the probability again"];
const CASE_NAMES = ["p, the chance of running", "q, the outage rate"];

/** The cards of a text. @param {string} text */
export function linesOf(text) {
  const visible = text.replaceAll("\ufeff", "").replaceAll("\xa0", " ");
  return visible
    .replace(/\r\r\n|\r\n?/g, "\n")
    .replace(/\n$/, "")
    .split("\n");
}

/** @param {string[]} cards */
export const textOfLines = (cards) => cards.map((card) => `${card.trimEnd()}\n`).join("");

/** The READ statements of the programme, as far as the cards go. @param {Line[]} lines */
function readJob(lines) {
  /** @type {Reading[]} */
  const readings = [];
  /** @param {string} role @param {string[]} names @param {number[]} values */
  function note(role, names, values, width = FIELD_WIDTH) {
    const fields = names.map((name, place) => {
      const [start, stop] = spanOf(place, width);
      return { start, stop, name, value: values[place] };
    });
    readings.push({ role, fields });
  }
  /**
   * The words on the next card, or none if the cards have run out.
   * @param {string} role @param {string[]} names
   */
  function read(role, names) {
    const line = lines[readings.length];
    const words = line ? names.map((_, place) => readFieldOf(line.text, place)) : [];
    if (line) note(role, names, words.map(valueOf));
    return words;
  }
  /** A DO loop runs at least once. @param {number} count */
  const upTo = (count) => Array.from({ length: Math.max(count, 1) }, (_, place) => place + 1);

  const counts = countsOf(lines[0].text);
  const [rowCount, units, caseCount] = counts;
  note("the three counts", COUNT_NAMES, counts, COUNT_WIDTH);
  if (units < 1) return { job: null, readings }; // No unit is the last, so nothing is punched.
  const rows = upTo(rowCount).map((row) =>
    read(
      row < rowCount ? `row ${row} of the starting table` : "the zeros that close the table",
      ROW_NAMES,
    ),
  );
  const sizes = sizesByCard(units).flatMap((count, card) =>
    read(
      SIZES_ROLE,
      upTo(count).map((unit) => `MW of unit ${card * SIZES_PER_CARD + unit}`),
    ),
  );
  const cases = upTo(caseCount)
    .map((number) => read(`case ${number}`, CASE_NAMES))
    .filter((rates) => rates.length > 0)
    .map(([p, q]) => sizes.map((size) => ({ size, p, q })));
  /** @param {number} first The field of its levels. */
  const copy = (first) => ({
    levels: rows.map((row) => row[first]),
    chances: rows.map((row) => row[first + 2]),
  });
  /** @type {Job | null} */
  const job = cases.length > 0 ? { start: [copy(0), copy(1)], cases } : null;
  return { job, readings };
}

/** @param {Line} line @returns {Fault} */
function remarkFault({ number, text }) {
  const what = text ? quoted(text) : "this blank line";
  const rule = "A 1966 deck has no place for a title, a comment or a spare line.";
  const words = `Card ${number}: the machine takes ${what} for a card of numbers. ${rule}`;
  return { card: number, words };
}

/** @param {string} text @returns {Deck} */
export function readDeck(text) {
  const lines = linesOf(text).map((line, place) => ({ number: place + 1, text: line.trimEnd() }));
  const { job, readings } = readJob(lines);
  const { starts, faults, isSound } = checkStack(lines);
  if (isSound) {
    const misread = readings
      .slice(1)
      .flatMap(({ fields }, place) => misreadings(lines[place + 1], fields.length));
    return { job, readings, faults: misread, starts };
  }
  // A remark puts every card after it out of place. It is the fault, and those cards are not.
  const remarks = lines.filter((line) => line.number < starts[0] || isRemark(line.text));
  const written = remarks.filter((line) => !isBlank(line.text)); // A blank may be the closing row.
  for (const spare of [written, remarks]) {
    const kept = lines.filter((line) => !spare.includes(line));
    if (kept.length === 0 || !checkStack(kept).isSound) continue;
    const mended = textOfLines(kept.map((line) => line.text));
    return { job, readings, faults: [remarkFault(spare[0])], mended };
  }
  if (faults.length > 0) return { job, readings, faults };
  const misfit = faultAt(lines[0], [0, 6], "the cards that follow do not fit these counts.");
  return { job, readings, faults: [remarks.length > 0 ? remarkFault(remarks[0]) : misfit] };
}

/**
 * The deck that adds some units to a table with nothing out.
 * @param {string[]} sizes @param {string} p @param {string} q
 */
export function deckOf(sizes, p, q) {
  /** @param {string} value */
  const field = (value) => (value.includes(".") ? value : `${value}.`).padStart(FIELD_WIDTH);
  const rows = [
    ["0", "0", "1", "1"],
    ["0", "0", "0", "0"],
  ];
  for (let first = 0; first < sizes.length; first += SIZES_PER_CARD) {
    rows.push(sizes.slice(first, first + SIZES_PER_CARD));
  }
  rows.push([p, q]);
  const counts = ` 2${String(sizes.length).padStart(COUNT_WIDTH)} 1`;
  return `${[counts, ...rows.map((row) => row.map(field).join(""))].join("\n")}\n`;
}

/**
 * The card that the programme punches for a row.
 * @param {number} L @param {number} K @param {Table} table @param {number} row
 */
export function cardOf(L, K, { levels, chances }, row) {
  /** @param {string | number} value @param {number} width */
  const right = (value, width) => String(value).padStart(width);
  const values = `CO=${right(punched(levels[row]), 15)}     CP=${right(punched(chances[row]), 15)}`;
  return `L=${right(L, 2)}     K=${right(K, 2)}     M=${right(row + 1, 3)}     ${values}`;
}
