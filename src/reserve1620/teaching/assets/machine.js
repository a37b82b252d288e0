// The 1620's arithmetic, and the 1966 merge. The tests hold this copy to IBM's cards and to the
// Python core.
//
// A number is a *word*: the exponent plus 99, then eight digits, with the number's sign.
// So .12345678E+03 is 102_12345678. Nothing is ever rounded.

/** @typedef {{levels: number[], chances: number[]}} Table A row of zeros closes it. */
/** @typedef {{size: number, p: number, q: number}} Unit It runs with p, and is out with q. */
/**
 * @typedef {object} Step The addition of one unit.
 * @property {Unit} unit
 * @property {[Table, Table]} old The copy for the unit running, and the copy for it out.
 * @property {Table} table
 * @property {number[]} running For each new row, its old row if the unit runs; or -1 for none.
 * @property {number[]} out For each new row, its old row if the unit is out.
 */
/**
 * @typedef {object} Arithmetic
 * @property {(x: number, y: number) => number} add
 * @property {(x: number, y: number) => number} multiply
 * @property {(x: number) => number} sign
 */

const BASE = 1e8;
const HALF = 1e4;
const LARGEST = 199 * BASE - 1;
const MINUS_ZERO = -1; // An underflow keeps its sign.

/** @param {number} word */
export const mantissaOf = (word) => (Math.abs(word) === 1 ? 0 : Math.abs(word) % BASE);
/** @param {number} word */
export const exponentOf = (word) => Math.floor(Math.abs(word) / BASE) - 99;

/** @param {boolean} isNegative @param {number} exponent @param {number} mantissa */
function wordOf(isNegative, exponent, mantissa) {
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
    let total = mantissaOf(large) + (large < 0 === small < 0 ? kept : -kept);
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

/** Doubles, for the exact values. A sum drops its noise, so that .1 + .2 is .3. @type {Arithmetic} */
export const DOUBLES = {
  sign: Math.sign,
  multiply: (x, y) => x * y,
  add(x, y) {
    const sum = x + y;
    return Math.abs(sum) < 1e-12 * Math.abs(x) ? 0 : sum;
  },
};

/**
 * Add a unit: new P(x) = p P(x) + q P(x - size). A pointer walks down each copy of the old table.
 * @param {[Table, Table]} old @param {Unit} unit @param {Arithmetic} arithmetic @returns {Step}
 */
export function addUnit(old, unit, { add, multiply, sign }) {
  const [first, second] = old;
  /** @type {Step} */
  const step = { unit, old, table: { levels: [], chances: [] }, running: [], out: [] };
  let i = 0;
  let j = 0;
  /** @param {number} level @param {number} chance @param {number} running */
  function make(level, chance, running) {
    step.table.levels.push(level);
    step.table.chances.push(chance);
    step.running.push(running);
    step.out.push(j);
  }
  while (sign(multiply(unit.p, chanceAt(first, i))) !== 0) {
    const chance = add(multiply(unit.p, first.chances[i]), multiply(unit.q, chanceAt(second, j)));
    const order = sign(add(add(first.levels[i], -second.levels[j]), -unit.size));
    make(order > 0 ? add(second.levels[j], unit.size) : first.levels[i], chance, i);
    if (order <= 0) i += 1;
    if (order >= 0) j += 1;
  }
  for (; sign(chanceAt(second, j)) > 0; j += 1) {
    make(add(second.levels[j], unit.size), multiply(unit.q, second.chances[j]), -1);
  }
  step.table.levels.push(0);
  step.table.chances.push(0);
  return step;
}

/** @param {Table} table @param {number} row */
function chanceAt(table, row) {
  if (row < table.chances.length) return table.chances[row];
  throw new RangeError(
    "The machine would run past the end of its table, into whatever was left in memory. " +
      "Close the starting table with a row of zeros, and make its two copies equal.",
  );
}

/**
 * An F10.0 field as the machine read it: blanks are zeros, and digits past the eighth are lost.
 * @param {string} columns @returns {number | null} A word, or null for an invalid field.
 */
export function readField(columns) {
  const found = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(columns.replace(/^ +/, "").replaceAll(" ", "0"));
  if (!found) return null;
  const [, sign, whole, fraction = ""] = found;
  const digits = (whole + fraction).replace(/^0+/, "");
  return wordOf(sign === "-", digits.length - fraction.length, +digits.padEnd(8, "0").slice(0, 8));
}

/** A word as it is punched under E15.8, without the blanks before it. @param {number} word */
export function punched(word) {
  const exponent = exponentOf(word);
  const power = (exponent < 0 ? "-" : "+") + String(Math.abs(exponent)).padStart(2, "0");
  return `${word < 0 ? "-" : ""}.${String(mantissaOf(word)).padStart(8, "0")}E${power}`;
}

/** @param {number} word */
export const valueOf = (word) => Number(punched(word));

/** The cards of one table. @param {number} L @param {number} K @param {Table} table */
export function cardsOf(L, K, { levels, chances }) {
  /** @param {string | number} value @param {number} width */
  const right = (value, width) => String(value).padStart(width);
  return levels.slice(0, -1).map((level, row) => {
    const values = `CO=${right(punched(level), 15)}     CP=${right(punched(chances[row]), 15)}`;
    return `L=${right(L, 2)}     K=${right(K, 2)}     M=${right(row + 1, 3)}     ${values}\n`;
  });
}
