// Numbers as the page writes them, and as people type them.

/** A number as the thesis writes it: 12, .0396, 2.048e-19. @param {number} value */
export const plain = (value, digits = 8) =>
  String(Number(value.toPrecision(digits))).replace(/^(-?)0\./, "$1.");

const BRIEF_WIDTH = 8;

/**
 * A probability for a narrow column: .038808, or 1.564e-6 if it has many zeros.
 * @param {number} value
 */
export function brief(value) {
  const text = plain(value, 5);
  return text.length <= BRIEF_WIDTH ? text : Number(value.toPrecision(4)).toExponential();
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** A sum without the noise of doubles, as the Python package compares MW. @param {number} value */
export const settled = (value) =>
  Number(Math.abs(value) < 1e4 ? value.toFixed(9) : value.toPrecision(13));

const THOUSANDS = /^[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$/; // 1,000 and 12 500.5, but not 0,125
const TIMES_TEN = /\s*[x×*]\s*10\^?(?=-)/i; // in 8 x 10^-6
const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i; // 12, 12.5, .04, 8e-6

/** Typed MW without their commas: 1,000 is a thousand, and 12,5 is 12.5. @param {string} text */
export const withoutCommas = (text) =>
  THOUSANDS.test(text.trim()) ? text.replace(/[, ]/g, "") : text.replaceAll(",", ".");

/** A number of zero or more, or NaN. @param {string} text */
export function decimal(text) {
  const spelt = text.trim().replaceAll("−", "-").replace(TIMES_TEN, "e");
  return DECIMAL.test(spelt) ? Number(spelt) : NaN;
}

/** Typed MW, such as 140, 1,000 or 12.5 MW; or NaN. @param {string} text */
export const megawatts = (text) => decimal(withoutCommas(text.replace(/MW\s*$/i, "")));

/** A typed probability, such as .04, 0,04 or 4%; or NaN. @param {string} text */
export function probability(text) {
  const spelt = text.trim().replaceAll(",", ".");
  return spelt.endsWith("%") ? decimal(spelt.slice(0, -1)) / 100 : decimal(spelt);
}

/**
 * A place from 0, for a number from 1 that the address gives.
 * @param {string | undefined} text @param {number} count @param {number} usual If there is none.
 */
export function placeOf(text, count, usual) {
  const number = Number.parseInt(text ?? "", 10);
  return Math.max(0, Math.min(Number.isNaN(number) ? usual : number - 1, count - 1));
}
