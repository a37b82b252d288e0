// A 1966 deck, read as the 1620 read it: every line is a card, mistakes and all.
import { counted, plain } from "./dom.js";
import { readField, valueOf } from "./machine.js";

/** @typedef {import("./machine.js").Table} Table */
/** @typedef {import("./machine.js").Unit} Unit */
/** @typedef {{start: number, stop: number, name: string, value: string}} Field */
/** @typedef {{role: string, fields: Field[]}} Reading What one card was taken for. */
/** @typedef {{start: [Table, Table], cases: Unit[][]}} Job Its numbers are the machine's words. */
/** @typedef {{job: Job | null, readings: Reading[], warnings: string[]}} Deck */

const COUNTS = ["rows in the starting table", "units to add", "cases"];
const ROW = ["level in MW", "the level again", "its probability", "the probability again"];

/** @param {string} text */
export const linesOf = (text) => text.replace(/\r\n?/g, "\n").replace(/\n$/, "").split("\n");

class Hopper {
  /** @param {string} text */
  constructor(text) {
    this.lines = linesOf(text);
    /** @type {Reading[]} */
    this.readings = [];
    /** @type {string[]} */
    this.warnings = [];
  }

  get isEmpty() {
    return this.readings.length >= this.lines.length;
  }

  /** @param {string} problem */
  warn(problem) {
    this.warnings.push(`Card ${this.readings.length}${problem}`);
  }

  /** The next card's fields, as words. @param {string} role @param {string[]} names @param {number} width */
  read(role, names, width = 10) {
    if (this.isEmpty) throw new RangeError(`The cards run out, and the machine waits for ${role}.`);
    const card = this.lines[this.readings.length].padEnd(80);
    /** @type {Field[]} */
    const fields = [];
    this.readings.push({ role, fields });
    const words = names.map((name, place) => {
      const start = place * width;
      const text = card.slice(start, start + width);
      const word = width === 2 && text.includes(".") ? null : readField(text);
      const value = plain(valueOf(word ?? 0));
      fields.push({ start, stop: start + width, name, value });
      const cause = word === null ? "it is not a number" : "blanks count as zeros";
      if (word === null || word !== readField(text.replaceAll(" ", ""))) {
        const reads = `the machine reads “${text.trim()}” as ${value}, because ${cause}.`;
        this.warn(`, columns ${start + 1}-${start + width}: ${reads}`);
      }
      return word ?? 0;
    });
    if (/^\s*[-+.\d]/.test(card.slice(names.length * width, 72))) {
      this.warn(`: the machine never reads past column ${names.length * width}.`);
    }
    return words;
  }
}

/** @param {string} text @returns {Deck} */
export function readDeck(text) {
  const hopper = new Hopper(text);
  const { readings, warnings } = hopper;
  try {
    return { job: readJob(hopper), readings, warnings };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { job: null, readings, warnings: [...warnings, error.message] };
  }
}

/** @param {Hopper} hopper @returns {Job} */
function readJob(hopper) {
  const [rows, units, cases] = hopper.read("the three counts", COUNTS, 2).map(valueOf);
  if (units < 1) throw new RangeError("Card 1 counts no units, so the machine punches nothing.");
  const start = readStart(hopper, Math.max(rows, 1)); // A DO loop runs at least once.
  /** @type {number[]} */
  const sizes = [];
  while (sizes.length < units) {
    const count = Math.min(7, units - sizes.length);
    const names = Array.from({ length: count }, (_, n) => `MW of unit ${sizes.length + n + 1}`);
    const onCard = hopper.read("the sizes of the units", names);
    if (onCard.some((size) => size <= 0)) hopper.warn(": a unit's size is not above 0 MW.");
    sizes.push(...onCard);
  }
  const job = { start, cases: [readCase(hopper, 1, sizes)] };
  while (job.cases.length < cases && !hopper.isEmpty) {
    job.cases.push(readCase(hopper, job.cases.length + 1, sizes));
  }
  const unread = hopper.lines.slice(hopper.readings.length).filter((line) => line.trim()).length;
  if (unread) hopper.warnings.push(`The machine stops with ${counted(unread, "card")} unread.`);
  if (job.cases.length < cases) {
    hopper.warnings.push(
      `The cards run out, and the machine waits for case ${job.cases.length + 1}.`,
    );
  }
  return job;
}

/** @param {Hopper} hopper @param {number} rows @returns {[Table, Table]} */
function readStart(hopper, rows) {
  /** @type {[Table, Table]} */
  const copies = [
    { levels: [], chances: [] },
    { levels: [], chances: [] },
  ];
  for (let row = 1; row <= rows; row += 1) {
    const role = row < rows ? `row ${row} of the starting table` : "zeros, which close that table";
    const words = hopper.read(role, ROW);
    const [level, , chance] = words.map(valueOf);
    if (words[0] !== words[1] || words[2] !== words[3]) hopper.warn(": the two copies differ.");
    if (chance < 0 || chance > 1 || (row === 1 && chance !== 1)) {
      hopper.warn(": the probabilities of a table start at 1, and fall toward 0.");
    } else if (row > 1 && chance && level <= valueOf(copies[0].levels[row - 2])) {
      hopper.warn(": the levels are out of order.");
    }
    copies.forEach(({ levels, chances }, copy) => {
      levels.push(words[copy]);
      chances.push(words[copy + 2]);
    });
  }
  return copies;
}

/** @param {Hopper} hopper @param {number} number @param {number[]} sizes */
function readCase(hopper, number, sizes) {
  const [p, q] = hopper.read(`case ${number}`, ["p, the chance of running", "q, the outage rate"]);
  const total = valueOf(p) + valueOf(q);
  if (Math.abs(total - 1) > 1e-6 || p < 0 || q < 0) {
    hopper.warn(`: p and q are not two chances that add up to 1. Their sum is ${plain(total)}.`);
  }
  return sizes.map((size) => ({ size, p, q }));
}

/**
 * The deck that adds some units to a table with nothing out.
 * @param {string[]} sizes @param {string} p @param {string} q
 */
export function deckOf(sizes, p, q) {
  /** @param {string[]} values */
  const card = (values) => values.map((v) => (v.includes(".") ? v : `${v}.`).padStart(10)).join("");
  const cards = [` 2${String(sizes.length).padStart(2)} 1`];
  cards.push(card(["0", "0", "1", "1"]), card(["0", "0", "0", "0"]));
  for (let first = 0; first < sizes.length; first += 7)
    cards.push(card(sizes.slice(first, first + 7)));
  return `${[...cards, card([p, q])].join("\n")}\n`;
}
