// A 1966 deck, read as the 1620 read it: every line is a card, mistakes and all. Each mistake is
// kept as a fault. The tests hold the faults to the decks that `reserve1620 run` refuses.
import { caseFault, fieldFault, rowFault, surplusFault } from "./faults.js";
import { CARD_COLUMNS, punched, readField, valueOf } from "./machine.js";
import { isRemark, remarkFault } from "./remarks.js";

/** @typedef {import("./merge.js").Table} Table */
/** @typedef {import("./merge.js").Unit} Unit */
/** @typedef {{start: number, stop: number, name: string, word: number}} Field */
/**
 * @typedef {{role: string, fields: Field[], hasFault: boolean}} Reading What one card was taken
 * for.
 */
/** @typedef {{start: [Table, Table], cases: Unit[][]}} Job Its numbers are the machine's words. */
/**
 * @typedef {object} Deck
 * @property {Job | null} job
 * @property {Reading[]} readings
 * @property {string[]} faults
 * @property {string} [mended] The deck without its remarks, if they are all that is wrong with it.
 */

export const SIZES_ROLE = "the sizes of the units";
export const FIELD_WIDTH = 10;
const COUNT_WIDTH = 2;
const SIZES_PER_CARD = 7;
const COUNT_NAMES = ["rows in the starting table", "units to add", "cases"];
const ROW_NAMES = ["level in MW", "the level again", "its probability", "the probability again"];
const CASE_NAMES = ["p, the chance of running", "q, the outage rate"];
const COUNTS_CARD = /^([ \d]\d){3}/; // " 310 4"

/** The cards of a text. @param {string} text */
export function linesOf(text) {
  const visible = text.replaceAll("\ufeff", "").replaceAll("\xa0", " ");
  return visible.replace(/\r\n?/g, "\n").replace(/\n$/, "").split("\n");
}

/** The card reader: the cards in it, and what it has made of those that have gone through. */
class Hopper {
  /** @param {string} text */
  constructor(text) {
    this.lines = linesOf(text);
    this.taken = 0;
    /** @type {Reading[]} */
    this.readings = [];
    /** @type {string[]} */
    this.faults = [];
  }

  get isEmpty() {
    return this.taken >= this.lines.length;
  }

  /** Keep a fault of the card last taken, if there is one. @param {string} fault */
  report(fault, where = "") {
    if (!fault) return;
    this.faults.push(`Card ${this.taken}${where}: ${fault}`);
    this.readings[this.readings.length - 1].hasFault = true;
  }

  /**
   * Take the next card, and read its fields as the machine did.
   * @param {string} role @param {string[]} names @param {number} width Of a field.
   * @param {(columns: string) => number | null} readWord
   */
  take(role, names, width, readWord) {
    if (this.isEmpty) throw new RangeError(`The cards run out, and the machine waits for ${role}.`);
    const card = this.lines[this.taken].padEnd(CARD_COLUMNS);
    const fields = names.map((name, place) => {
      const [start, stop] = [place * width, (place + 1) * width];
      return { start, stop, name, word: readWord(card.slice(start, stop)) ?? 0 };
    });
    this.taken += 1;
    this.readings.push({ role, fields, hasFault: false });
    return { card, fields };
  }

  /**
   * Take a card of values, and check its fields. The `words` are what the machine reads. The
   * `values` are the same as doubles, but keep any digits past the eighth.
   * @param {string} role @param {string[]} names
   */
  read(role, names) {
    const { card, fields } = this.take(role, names, FIELD_WIDTH, readField);
    const values = fields.map(({ start, stop, word }) => {
      const columns = card.slice(start, stop);
      const fault = fieldFault(columns, valueOf(word), role === SIZES_ROLE);
      this.report(fault, `, columns ${start + 1}-${stop}`);
      return fault ? valueOf(word) : Number(columns.replaceAll(" ", ""));
    });
    this.report(surplusFault(card, names.length * FIELD_WIDTH, this.lines[0]));
    return { words: fields.map(({ word }) => word), values };
  }
}

/** @param {string} text @returns {Deck} */
export function readDeck(text) {
  const deck = readEveryLine(text);
  if (deck.faults.length === 0) return deck;
  // A remark puts every card after it out of place. It is the fault, and those cards are not.
  const lines = linesOf(text);
  /** A blank card may be the row of zeros. @param {string} line */
  const isWrittenRemark = (line) => line.trim() !== "" && isRemark(line);
  for (const isSpare of [isWrittenRemark, isRemark]) {
    const mended = lines.flatMap((line) => (isSpare(line) ? [] : `${line}\n`)).join("");
    if (readEveryLine(mended).faults.length > 0) continue;
    const first = lines.findIndex(isSpare);
    const readings = deck.readings.map((each, place) => ({ ...each, hasFault: place === first }));
    return {
      ...deck,
      readings,
      mended,
      faults: [`Card ${first + 1}: ${remarkFault(lines[first])}`],
    };
  }
  return deck;
}

/** @param {string} text @returns {Deck} */
function readEveryLine(text) {
  const hopper = new Hopper(text);
  /** @type {Deck} */
  const deck = { job: null, readings: hopper.readings, faults: hopper.faults };
  try {
    deck.job = readJob(hopper);
    deck.readings = [...hopper.readings]; // The machine stops here.
    checkCardsLeft(hopper);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    deck.faults.push(error.message);
  }
  return deck;
}

/** Only remarks and other sound decks may follow a deck. @param {Hopper} hopper */
function checkCardsLeft(hopper) {
  while (!hopper.isEmpty) {
    const card = hopper.lines[hopper.taken];
    if (isRemark(card)) hopper.taken += 1;
    else if (COUNTS_CARD.test(card)) readJob(hopper);
    else {
      throw new RangeError(
        `The machine stops before card ${hopper.taken + 1}, and never reads it. ` +
          "Correct the counts on card 1, or take the card out.",
      );
    }
  }
}

/** @param {Hopper} hopper @returns {Job} */
function readJob(hopper) {
  const [rows, units, cases] = readCounts(hopper);
  if (units < 1) throw new RangeError("With no units to add, the machine punches nothing.");
  const start = readStart(hopper, Math.max(rows, 1)); // A DO loop runs at least once.
  const sizes = readSizes(hopper, units);
  const job = { start, cases: [readCase(hopper, 1, sizes)] };
  while (job.cases.length < cases && !hopper.isEmpty) {
    job.cases.push(readCase(hopper, job.cases.length + 1, sizes));
  }
  if (job.cases.length < cases) {
    hopper.report(`the cards end here, and the machine waits for case ${job.cases.length + 1}.`);
  }
  return job;
}

/** @param {Hopper} hopper */
function readCounts(hopper) {
  /** A count is a whole number. @param {string} columns */
  const readCount = (columns) => (columns.includes(".") ? null : readField(columns));
  const { card, fields } = hopper.take("the three counts", COUNT_NAMES, COUNT_WIDTH, readCount);
  const counts = fields.map(({ word }) => valueOf(word));
  if (!COUNTS_CARD.test(card) || counts.includes(0)) {
    const typed = card.trim() ? `“${card.trim().slice(0, 30)}”` : "this blank card";
    hopper.report(
      `the machine reads ${typed} as the counts ${counts.join(", ")}. ` +
        "A deck begins with three counts of 1 or more, which end in columns 2, 4 and 6.",
    );
  }
  return counts;
}

/** @param {Hopper} hopper @param {number} count @returns {[Table, Table]} */
function readStart(hopper, count) {
  const rows = [];
  for (let row = 1; row <= count; row += 1) {
    const isLast = row === count;
    const role = isLast ? "the zeros that close the table" : `row ${row} of the starting table`;
    rows.push(hopper.read(role, ROW_NAMES));
    hopper.report(rowFault(rows[row - 1].values, rows[row - 2]?.values, isLast));
  }
  const words = rows.map((row) => row.words);
  /** @param {number} field */
  const column = (field) => words.map((row) => row[field]);
  return [
    { levels: column(0), chances: column(2) },
    { levels: column(1), chances: column(3) },
  ];
}

/** @param {Hopper} hopper @param {number} count */
function readSizes(hopper, count) {
  const names = Array.from({ length: count }, (_, unit) => `MW of unit ${unit + 1}`);
  const sizes = [];
  for (let first = 0; first < count; first += SIZES_PER_CARD) {
    const { words, values } = hopper.read(SIZES_ROLE, names.slice(first, first + SIZES_PER_CARD));
    if (values.some((size) => size < 0)) hopper.report("a unit's size cannot be negative.");
    sizes.push(...words);
  }
  return sizes;
}

/** @param {Hopper} hopper @param {number} number @param {number[]} sizes */
function readCase(hopper, number, sizes) {
  const { words, values } = hopper.read(`case ${number}`, CASE_NAMES);
  hopper.report(caseFault(values));
  const [p, q] = words;
  return sizes.map((size) => ({ size, p, q }));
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
