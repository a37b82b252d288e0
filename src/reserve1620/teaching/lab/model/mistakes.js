// Judge a student's answer. Each `…Mistake` function gives "" for a right one. For a wrong one it
// works the usual mistakes, and names those that give the same number.
import { levelsAtCursors, termsOf } from "./merge.js";
import { plain, settled } from "./numbers.js";
import { rowAbove } from "./work.js";

/** @typedef {import("./merge.js").Step} Step */
/** @typedef {[values: number[], what: string]} Mistake What a student did, and what that gives. */

const DIGITS_NEEDED = 3;
const SOUND_DIGITS = 12; // Those of a double that are clear of its noise.
const NEAR_ROWS = [-2, -1, 0, 1, 2]; // How far an eye may slip from a cursor.

/**
 * Whether an answer is a value, cut or rounded to so many digits.
 * @param {number} answer @param {number} value
 */
export function agrees(answer, value, digits = DIGITS_NEEDED) {
  const smaller = Math.min(answer, value);
  if (smaller <= 0) return answer === value;
  const lastDigit = 10 ** (Math.floor(Math.log10(smaller)) + 1 - digits);
  return settled(Math.abs(answer - value) / lastDigit) < 1;
}

/**
 * A value as it may stand on a student's paper: whole, or cut or rounded to three digits.
 * @param {number} value
 */
function shortened(value) {
  const [digits, exponent] = value.toExponential(SOUND_DIGITS - 1).split("e");
  const cut = Number(`${digits.slice(0, DIGITS_NEEDED + 1)}e${exponent}`);
  return [value, cut, Number(value.toPrecision(DIGITS_NEEDED))];
}

/**
 * @param {number} answer @param {number} right
 * @param {number[]} honest What sound work from shortened values can give. So can all between them.
 * @param {Mistake[]} mistakes @param {string} hint
 */
function judged(answer, right, honest, mistakes, hint) {
  const nearest = Math.max(Math.min(...honest), Math.min(answer, Math.max(...honest)));
  if (agrees(answer, nearest)) return "";
  const named = mistakes
    .filter(([values]) => values.some((value) => agrees(answer, value)))
    .map(([, what]) => what);
  const isClose = agrees(answer, right, DIGITS_NEEDED - 1);
  if (isClose && answer === Number(answer.toPrecision(DIGITS_NEEDED - 1))) {
    if (named.length === 0) return "That is close, but it has two digits, and three are needed.";
    named.push("kept two digits, where three are needed");
  }
  if (named.length > 0) return `It looks as if you ${named.slice(0, 2).join(", or ")}. ${hint}`;
  if (answer > 1) return `A probability is at most 1. ${hint}`;
  return isClose ? "That is close. Check the third significant digit." : hint;
}

/**
 * The chance that just one level is out.
 * @param {import("./merge.js").Table} table @param {number} row @returns {Mistake}
 */
const exactForCumulative = ({ chances }, row) => [
  [chances[row] - (chances[row + 1] ?? 0)],
  "gave the exact probability of that level alone, not the cumulative one of that level or more",
];

/** @param {number} answer @param {Step} step @param {number} row */
export function levelMistake(answer, step, row) {
  /** @param {number} level */
  const isAnswer = (level) => plain(level) === plain(answer);
  const { j, way } = step.moves[row];
  if (isAnswer(step.table.levels[row])) return "";
  if (way !== "rest" && levelsAtCursors(step, row).some(isAnswer)) {
    return `${plain(answer)} MW is the higher of the two levels. The lower goes first.`;
  }
  const hint =
    way === "rest"
      ? "The copy at I has nothing more to add, so take the level at J."
      : "Take the lower of the two levels at the cursors.";
  if (row > 0 && isAnswer(step.table.levels[row - 1])) {
    return `The new table has a row for ${plain(answer)} MW already. ${hint}`;
  }
  if (isAnswer(step.old[1].levels[j])) {
    return `With the unit out, its ${plain(step.unit.size)} MW are added to that old level. ${hint}`;
  }
  return hint;
}

/** What the sum gives with either cursor on another row. @param {Step} step @param {number} row */
function fromWrongRows({ unit: { p, q }, old: [{ chances }], moves }, row) {
  const { i, j } = moves[row];
  const pairs = NEAR_ROWS.flatMap((slip) => [
    [i + slip, j],
    [i, j + slip],
    [i + slip, j + slip],
  ]);
  pairs.push([i, i], [j, j]); // The same row of both copies.
  // A slip onto the closing row is a term left out, which has its own name.
  const onRealRows = pairs.filter(([a, b]) => (a === i || chances[a] > 0) && chances[b] > 0);
  return onRealRows.map(([a, b]) => p * chances[a] + q * chances[b]);
}

/**
 * @param {number} answer @param {Step} step @param {number} row
 * @param {number[]} own The two old probabilities, as the student has them.
 */
export function chanceMistake(answer, step, row, own = termsOf(step, row)) {
  const { p, q } = step.unit;
  const terms = [termsOf(step, row), own];
  /** @param {(running: number, out: number) => number | number[]} work */
  const fromTerms = (work) => terms.flatMap(([running, out]) => work(running, out));
  /** @type {Mistake[]} */
  const mistakes = [
    [fromTerms((running) => p * running), "left out the term for the unit being out"],
    [fromTerms((_, out) => q * out), "left out the term for the unit running"],
    [fromTerms((running, out) => q * running + p * out), "swapped p and q"],
    exactForCumulative(step.table, row),
    [fromWrongRows(step, row), "used the wrong old row"],
    [
      fromTerms((running, out) => [running + out, running + q * out, p * running + out]),
      "forgot to multiply by p or by q",
    ],
  ];
  /** @param {number} rate @param {number} old */
  const products = (rate, old) => shortened(old).flatMap((value) => shortened(rate * value));
  const honest = fromTerms((running, out) =>
    products(p, running).flatMap((up) => products(q, out).map((down) => up + down)),
  );
  const hint = "Add p × the old P at I, and q × the old P at J.";
  return judged(answer, step.table.chances[row], honest, mistakes, hint);
}

/**
 * @param {number} answer @param {import("./work.js").Risk} risk
 * @param {number} [own] What the student gave for the row that holds the risk.
 */
export function riskMistake(answer, { table, load, reserve, row, lolp }, own = lolp) {
  const { levels, chances } = table;
  const atReserve = row > 0 && settled(levels[row - 1]) === reserve;
  const rowBefore = atReserve
    ? "counted the row at the reserve, where the MW that are left still just carry the load"
    : "counted a row below the reserve, where the load is still carried";
  const atLoad = chances.filter((_, place) => settled(levels[place]) === load);
  const total = chances.slice(row).reduce((sum, chance) => sum + chance, 0);
  /** @type {Mistake[]} */
  const mistakes = [
    [row > 0 ? [chances[row - 1]] : [], rowBefore],
    exactForCumulative(table, row),
    [[total], "added rows up, though each row includes all those below it"],
    [[1 - lolp], "gave the chance that the load is carried"],
    [[...atLoad, chances[rowAbove(table, load)]], "looked up the load in place of the reserve"],
  ];
  const hint = "The reserve is the plant's MW less the load. Take the first level above it.";
  return judged(answer, lolp, [lolp, own], mistakes, hint);
}
