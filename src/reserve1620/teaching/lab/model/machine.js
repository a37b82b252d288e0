// The 1620's arithmetic, and how it punches a number. The tests hold this copy to IBM's
// cards and to the Python package.
//
// A number is a *word*: the exponent plus 99, then eight digits, with the number's sign.
// So .12345678E+03 is 102_12345678. Nothing is ever rounded.

/**
 * @typedef {object} Arithmetic
 * @property {(x: number, y: number) => number} add
 * @property {(x: number, y: number) => number} multiply
 * @property {(x: number) => number} sign
 */

export const CARD_COLUMNS = 80;
const BASE = 1e8;
const HALF = 1e4; // Splits a mantissa into two halves of four digits.
const LARGEST = 199 * BASE - 1;
const MINUS_ZERO = -1; // An underflow keeps its sign.

/** @param {number} word */
export const mantissaOf = (word) => (Math.abs(word) === -MINUS_ZERO ? 0 : Math.abs(word) % BASE);
/** @param {number} word */
export const exponentOf = (word) => Math.floor(Math.abs(word) / BASE) - 99;

/** @param {boolean} isNegative @param {number} exponent @param {number} mantissa */
export function wordOf(isNegative, exponent, mantissa) {
  if (mantissa === 0) return 0;
  if (exponent < -99) return isNegative ? MINUS_ZERO : 0;
  const size = Math.min((exponent + 99) * BASE + mantissa, LARGEST);
  return isNegative ? -size : size;
}

/** @type {Arithmetic} */
export const IBM_1620 = {
  sign: (x) => (mantissaOf(x) === 0 ? 0 : Math.sign(x)),

  // There is no guard digit: the smaller number loses its last digits before the addition.
  add(x, y) {
    const [large, small] = Math.abs(x) < Math.abs(y) ? [y, x] : [x, y];
    let exponent = exponentOf(large);
    const kept = Math.floor(mantissaOf(small) / 10 ** Math.min(exponent - exponentOf(small), 8));
    const isSameSign = Math.sign(large) === Math.sign(small);
    let total = mantissaOf(large) + (isSameSign ? kept : -kept);
    if (total >= BASE) return wordOf(large < 0, exponent + 1, Math.floor(total / 10));
    for (; total > 0 && total < BASE / 10; exponent -= 1) total *= 10;
    return wordOf(large < 0, exponent, total);
  },

  // Sixteen digits are more than a double holds, so the last four of the product are left out.
  multiply(x, y) {
    const a = mantissaOf(x);
    const b = mantissaOf(y);
    const top = a * Math.floor(b / HALF) + Math.floor((a * (b % HALF)) / HALF);
    const isShort = top < 1e11;
    const exponent = exponentOf(x) + exponentOf(y) - (isShort ? 1 : 0);
    return wordOf(x < 0 !== y < 0, exponent, Math.floor(top / (isShort ? 1e3 : 1e4)));
  },
};

/**
 * Doubles, for the exact values. A sum drops its noise, so that .1 + .2 is .3.
 * @type {Arithmetic}
 */
export const DOUBLES = {
  sign: Math.sign,
  multiply: (x, y) => x * y,
  add(x, y) {
    const sum = x + y;
    return Math.abs(sum) < 1e-12 * Math.abs(x) ? 0 : sum;
  },
};

/** The end of a number in the machine's form, such as E-01. @param {number} exponent */
export const powerOf = (exponent) =>
  `E${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;

/** A word as it is punched under E15.8, without the blanks before it. @param {number} word */
export function punched(word) {
  const digits = String(mantissaOf(word)).padStart(8, "0");
  return `${word < 0 ? "-" : ""}.${digits}${powerOf(exponentOf(word))}`;
}

/** @param {number} word */
export const valueOf = (word) => Number(punched(word));
