// Numbers as people type them. Every box of the page is read here.
import { quoted } from "./numbers.js";

/** @typedef {keyof typeof WANTED} Kind What a box holds. */

const WANTED = {
  count: "a count of units, such as 3",
  size: "a size in MW, of up to eight digits",
  rate: "an outage rate from 0 to 1, such as .04 or 4%",
  load: "a load, as a number of MW such as 140",
  level: "a level, as a number of MW such as 25",
  chance: "a probability, as a number such as .0396 or 8e-6",
};
const RAISED = /[⁺⁻]?[⁰¹²³⁴-⁹]+/; // the ⁻⁹ of 7.2 × 10⁻⁹
const THOUSANDS = /^[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$/; // 1,000 and 12 500.5, but not 0,125
const TIMES_TEN = /\s*[x×*·]\s*10\s*(\^|(?=-))/i; // in 8 x 10^-6 and 8 x 10-6
const DECIMAL = /^(\d+\.?\d*|\.\d+)(e\+?\d{1,2}|e-\d{1,3})?$/i; // 12, 12.5, .04, 8e-6

/**
 * The number in a box, such as 1,000 MW, 12,5, 0.5 % or 7.2 × 10⁻⁹; or NaN. None is below zero.
 * @param {string} text @param {Kind} kind
 */
export function readTyped(text, kind) {
  const isChance = kind === "rate" || kind === "chance";
  // NFKC lowers raised digits, and makes every kind of blank a plain one.
  const whole = text.replace(RAISED, "^$&").normalize("NFKC").replaceAll("−", "-").trim();
  const digits = kind === "count" ? whole : whole.replace(isChance ? /\s*%$/ : /\s*MW$/i, "");
  // No probability has thousands, so 2,125% has a decimal comma.
  const hasThousands = !isChance && THOUSANDS.test(digits);
  const pointed = hasThousands ? digits.replace(/[, ]/g, "") : digits.replace(",", ".");
  const spelt = pointed.replace(TIMES_TEN, "e");
  if (!DECIMAL.test(spelt)) return NaN;
  return whole.endsWith("%") ? Number(spelt) / 100 : Number(spelt);
}

/** Why a box cannot be used. @param {string} text @param {Kind} kind */
export const askAgain = (text, kind) =>
  text.trim() ? `${quoted(text)} is not ${WANTED[kind]}.` : `Give ${WANTED[kind]}.`;
