// What a line of a deck was meant to be: a remark, or which numbers. As in job1966/loose.py, these
// guesses only find a fault and word it. No table is computed from them.
import { FIELD_WIDTH } from "./fields.js";
import { CARD_COLUMNS } from "./machine.js";

export const SEQUENCE_START = 72; // Columns 73-80 are for numbering the cards.
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?0*\d\d?)?$/i; // "12", "-.5", "2.E-02"
const COMMENT_MARK = /^(\s*([*#!%]|\/\/)|c(\s|$))/i; // "* 3 May", "C 1966"
const OPERATORS_CARD = /^(9{20,}( |$)|(‡‡|≠≠|\|\|) ?(job|xeq))/i; // Closing nines, or "‡‡JOB".
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
const COUNTS_CARD = /^([ \d]\d){3}( |$)/; // " 310 4"
const TOKEN = /[^\s,;]+/g;
const WORD = /\p{L}{2}|\d[-/.]\d+[-/.]\d|^[*#!(]/u; // "MW", "21/12/1966", "(spare)"
const SPOILT_VALUE = /^[+-]?(nan|inf|[\d.]+[kmg]w)$/i; // "NaN", "12.5MW"

/** The value of a text that is one number, or NaN. @param {string} text */
export const numberIn = (text) => (NUMBER.test(text) ? Number(text.replace(/d/i, "e")) : NaN);
/** @param {string} text */
const withDigits = (text) => text.replace(/[Oo]/g, "0").replace(/[lI]/g, "1");
/** The value through a decimal comma or a letter for a digit, or NaN. @param {string} text */
const meant = (text) => numberIn(withDigits(text).replaceAll(",", "."));
/** @param {string} text */
export const isMeantAsNumber = (text) => !Number.isNaN(meant(text));

/** @param {string} line */
function withoutSequence(line) {
  const isApart = !line.slice(SEQUENCE_START - 2, SEQUENCE_START).trim();
  return isApart && line.length <= CARD_COLUMNS ? line.slice(0, SEQUENCE_START).trimEnd() : line;
}

/** @param {string} line */
export const isBlank = (line) => !/[^\s,;]/.test(withoutSequence(line));

/** @param {string} line */
export const isCountsCard = (line) => COUNTS_CARD.test(line);
/** @param {string} token */
const isValue = (token) => isMeantAsNumber(token) || SPOILT_VALUE.test(token);
/** @param {string} token */
const isWord = (token) => WORD.test(token) && !isValue(token);
/** @param {string} text */
const fieldsIn = (text) => (text.match(/.{1,10}/g) ?? []).map((field) => field.trim());

/** Whether a line that comes before any deck is passed over by `run`. @param {string} line */
export function isTitle(line) {
  const text = withoutSequence(line);
  if (COMMENT_MARK.test(line) || OPERATORS_CARD.test(line)) return true;
  if (!LETTER_OR_DIGIT.test(text)) return true;
  const hasCountsFirst = isCountsCard(line) || /^(\s*\d+[\s,;]+){3}/.test(line);
  return !hasCountsFirst && Boolean(text.match(TOKEN)?.some(isWord));
}

/** The same for a later line, which is a card if it is laid out as one. @param {string} line */
export function isRemark(line) {
  if (!isTitle(line)) return false;
  const text = withoutSequence(line);
  const [tokens, fields] = [text.match(TOKEN) ?? [], fieldsIn(text)];
  if (COMMENT_MARK.test(line) || OPERATORS_CARD.test(line) || !tokens.some(isWord)) return true;
  /** @param {string} field */
  const hasPoint = (field) => NUMBER.test(field) && field.includes(".");
  const hasFirstValue =
    hasPoint(fields[0]) || (NUMBER.test(fields[0]) && text[FIELD_WIDTH - 1] !== " ");
  const isInColumns = text.startsWith(" ") && !fields.some((field) => field.includes(" "));
  const hasValuesFirst = tokens.length > 2 && tokens.slice(0, 2).every(isValue);
  return !(hasFirstValue || (isInColumns && fields.some(hasPoint)) || hasValuesFirst);
}

/** Whether a remark starts as data do, like "20 MW more". @param {string} line */
export const startsLikeData = (line) => /^\s*\.?\d/.test(line) && !OPERATORS_CARD.test(line);

/** A line up to its sequence number or its first word. @param {string} line */
export function beforeRemark(line) {
  const text = withoutSequence(line);
  // No word is sought among sound fields, since two that touch can look like a date.
  const start = FIELD_WIDTH * [...fieldsIn(text), ""].findIndex((field) => !NUMBER.test(field));
  const word = [...text.slice(start).matchAll(TOKEN)].find(([token]) => isWord(token));
  return word ? text.slice(0, start + word.index).trimEnd() : text;
}

/**
 * The columns of a number that lies across the end of a field, or null. A value that fills the
 * next field may touch its neighbour.
 * @param {string} text @param {number} end @returns {[number, number] | null}
 */
export function straddler(text, end) {
  const [left, right] = [text.slice(end - FIELD_WIDTH, end), text.slice(end, end + FIELD_WIDTH)];
  const [before, after] = [left.slice(left.lastIndexOf(" ") + 1), right.split(" ")[0]];
  const isTwo = after.length === FIELD_WIDTH && [left.trim(), after].every(isMeantAsNumber);
  const isOne = before && after && !isTwo && isMeantAsNumber(before + after);
  return isOne ? [end - before.length, end + after.length] : null;
}

/** @param {string[]} tokens */
const allMeant = (tokens) => (tokens.every(isMeantAsNumber) ? tokens.map(meant) : null);

/** The numbers, if each lies in a field of its own. @param {string} text */
export function byColumns(text) {
  const fields = fieldsIn(text);
  const isAcross = fields.some((_, place) => straddler(text, (place + 1) * FIELD_WIDTH));
  if (isAcross || text.includes("\t") || text.length > CARD_COLUMNS) return null;
  return allMeant(fields.map((field) => field || "0"));
}

/** The numbers between blanks, commas and the like. @param {string} text */
export const bySeparators = (text, separator = /[\s;,"]+/) =>
  allMeant(text.split(separator).filter(Boolean));

/**
 * The likeliest numbers on a line that should have so many, or null.
 * @param {string} line @param {number} count
 */
export function valuesMeant(line, count) {
  const text = beforeRemark(line);
  const withDecimalCommas = bySeparators(text, /[\s;"]+|,(?:\s|$)/);
  const readings = [byColumns(text), bySeparators(text), withDecimalCommas].filter(Boolean);
  return readings.find((values) => values?.length === count) ?? readings[0] ?? null;
}
