// The fields of a 1966 deck: where they lie, and what the machine read from them. The tests hold
// this copy to IBM's cards and to machine/fields.py.
import { wordOf } from "./machine.js";

/** @typedef {[start: number, stop: number]} Span Some columns of a card, from 0. */

export const FIELD_WIDTH = 10;
export const COUNT_WIDTH = 2;
export const SIZES_PER_CARD = 7;
export const COUNT_NAMES = ["rows in the starting table", "units to add", "cases"];

/** @param {number} place Of a field on its card. @returns {Span} */
export const spanOf = (place, width = FIELD_WIDTH) => [place * width, (place + 1) * width];
/** @param {string} card @param {Span} span */
export const columnsOf = (card, [start, stop]) => card.slice(start, stop).padEnd(stop - start);
/** How many sizes each card of them holds. @param {number} units */
export const sizesByCard = (units) =>
  Array.from({ length: Math.ceil(units / SIZES_PER_CARD) }, (_, place) =>
    Math.min(units - place * SIZES_PER_CARD, SIZES_PER_CARD),
  );

/** From its first character on, every blank of a field is a zero. @param {string} columns */
const scanned = (columns) => columns.replace(/^ +/, "").replaceAll(" ", "0");

/**
 * An I field is read from the right, as far as a sign. An invalid one is 0.
 * @param {string} columns
 */
export function readCount(columns) {
  const [, sign = "", digits = ""] = /^(?:.*([+-]))?(\d*)$/.exec(scanned(columns)) ?? [];
  return Number(`${sign}0${digits}`) || 0;
}

/** The three counts, under 3I2. @param {string} card */
export const countsOf = (card) =>
  COUNT_NAMES.map((_, place) => readCount(columnsOf(card, spanOf(place, COUNT_WIDTH))));

/**
 * An F10.0 field as a word. Digits past the eighth are lost, and an invalid field is 0. Only blanks
 * may stand before a sign, and a sign in the last column takes the digit of the next.
 * @param {string} columns
 */
export function readField(columns, nextColumn = " ") {
  const text = scanned(columns);
  const borrows = /^[+-]$/.test(text) && /\d/.test(nextColumn);
  const found = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(borrows ? `${text}.${nextColumn}` : text);
  if (!found) return 0;
  const [, sign, whole, fraction = ""] = found;
  const digits = (whole + fraction).replace(/^0+/, "");
  const mantissa = Number(digits.padEnd(8, "0").slice(0, 8));
  return wordOf(sign === "-", digits.length - fraction.length, mantissa);
}

/** @param {string} card @param {number} place */
export const readFieldOf = (card, place) =>
  readField(columnsOf(card, spanOf(place)), card[spanOf(place)[1]]);
