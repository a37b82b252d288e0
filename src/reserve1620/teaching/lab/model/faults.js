// What can be wrong on a card. Each function says it in words, or gives "" if all is well.
import { CARD_COLUMNS } from "./machine.js";
import { plain, settled } from "./numbers.js";

const RATE_TOLERANCE = 1e-6; // How far p + q may be from 1, as in `reserve1620 run`.
const SEQUENCE_START = 72; // Columns 73-80 are for numbering the cards.
const NUMBER = /^([+-] *)?(\d+\.?\d*|\.\d+)$/; // "12", "12.", "-.5", "+  12."
const WITH_EXPONENT = /^[+-]?[\d.]+E[+-]?\d+$/i; // "2.E-02"
const LAST_FIELD_END = 70;
const REMARK_AFTER = /\s([a-z]{2}|[*#!(]).*/i; // " SIZES OF 1966", " * 2 units"

/**
 * @param {string} columns The text of one field.
 * @param {number} reading What the machine makes of it.
 * @param {boolean} isSize A size may not be left blank.
 */
export function fieldFault(columns, reading, isSize) {
  const typed = columns.trim();
  const reads = `the machine reads “${typed}” as ${plain(reading)}`;
  if (columns.includes("\t")) return "a card has no tabs. Use blanks to reach each field.";
  if (!typed) return isSize ? "the field is blank, and the machine reads a unit of 0 MW." : "";
  if (WITH_EXPONENT.test(typed)) {
    return `${reads}, because it knows no exponent in this field. Write the number out in full.`;
  }
  if (!NUMBER.test(typed)) {
    if (typed.includes(" ")) return `${reads}. A field holds one number, with no blank inside it.`;
    return `${reads}. A field takes only digits and a point.`;
  }
  if (!typed.includes(".") && columns.endsWith(" ") && reading !== 0) {
    return `${reads}, because blanks count as zeros. Punch a decimal point.`;
  }
  return "";
}

/**
 * A number after a card's last field, which the machine would pass over.
 * @param {string} card @param {number} stop Where that field ends.
 * @param {string} firstCard It shows whether the deck's cards are numbered.
 */
export function surplusFault(card, stop, firstCard) {
  // After a full card of sizes, a number in the last columns may be an eighth size.
  const isNumbered = firstCard.slice(SEQUENCE_START).trim() !== "";
  const mayBeSize = stop === LAST_FIELD_END && (!isNumbered || card.includes(".", stop));
  const isTooLong = card.trimEnd().length > CARD_COLUMNS;
  const end = mayBeSize || isTooLong ? card.length : SEQUENCE_START;
  const rest = card.slice(stop, end).replace(REMARK_AFTER, "");
  const runsOver = card[stop - 1] !== " " && card[stop] !== " ";
  if (!runsOver && !/[1-9]/.test(rest)) return "";
  return (
    `the machine stops at column ${stop}, and never reads “${rest.trim().slice(0, 30)}”. ` +
    "Take it out, or correct the counts on card 1."
  );
}

/** @param {number[]} row */
const isZeros = (row) => row.every((value) => value === 0);

/**
 * @param {number[]} row The four values of a row of the starting table.
 * @param {number[] | undefined} before Those of the row before it.
 * @param {boolean} isLast
 */
export function rowFault(row, before, isLast) {
  const [level, levelAgain, chance, chanceAgain] = row;
  if (before && isZeros(row)) return "";
  if (before && isZeros(before)) return "this row comes after the zeros that close the table.";
  if (level !== levelAgain || chance !== chanceAgain) {
    return "the two copies differ. Punch the level twice, and then its probability twice.";
  }
  if (level < 0) return "a level cannot be negative.";
  if (chance < 0 || chance > 1) return `${plain(chance)} is not a probability from 0 to 1.`;
  if (!before && chance !== 1) {
    return `the starting table must begin with a probability of 1, but has ${plain(chance)}.`;
  }
  if (before && level <= before[0]) {
    return `the levels must rise, but ${plain(level)} follows ${plain(before[0])}.`;
  }
  if (before && chance > before[2]) {
    return (
      `the probability rises from ${plain(before[2])} to ${plain(chance)}. ` +
      "The chance of a level or more can only fall as the level grows."
    );
  }
  return isLast
    ? "the starting table must end with a row of zeros. Check the count on card 1."
    : "";
}

/** @param {number[]} rates The p and q of a case. */
export function caseFault([p, q]) {
  const both = `p is ${plain(p)} and q is ${plain(q)}`;
  if (Math.min(p, q) < 0 || Math.max(p, q) > 1) {
    return `${both}, but a probability lies from 0 to 1. Punch 2% as .02.`;
  }
  if (Math.abs(settled(p + q - 1)) > RATE_TOLERANCE) {
    return `${both}, which add up to ${plain(p + q)}. They must add up to 1.`;
  }
  return "";
}
