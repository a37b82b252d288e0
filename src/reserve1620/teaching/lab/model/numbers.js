// Numbers as the page writes them.

/** A number as the thesis writes it: 12, .0396, 2.048e-19. @param {number} value */
export const plain = (value, digits = 8) =>
  String(Number(value.toPrecision(digits))).replace(/^(-?)0\./, "$1.");

const BRIEF_WIDTH = 8;
const LONGEST_QUOTE = 30;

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

/** A user's text in a message. @param {string} text */
export function quoted(text) {
  const inner = text.trim();
  return `“${inner.length > LONGEST_QUOTE ? `${inner.slice(0, LONGEST_QUOTE)}…` : inner}”`;
}

/**
 * A place from 0, for a number from 1 that the address gives.
 * @param {string | undefined} text @param {number} count @param {number} usual If there is none.
 */
export function placeOf(text, count, usual) {
  const number = Number.parseInt(text ?? "", 10);
  return Math.max(0, Math.min(Number.isNaN(number) ? usual : number - 1, count - 1));
}
