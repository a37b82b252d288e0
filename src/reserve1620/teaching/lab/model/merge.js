// The 1966 merge, which adds one unit to a table. The numbers in the comments are those of the
// statements in legacy/unit_addition.f.

/** @typedef {{levels: number[], chances: number[]}} Table A row of zeros closes it. */
/** @typedef {{size: number, p: number, q: number}} Unit It runs with p, and is out with q. */
/**
 * @typedef {object} Move Where the cursors stood, and which way the programme went.
 * @property {number} i The row of the in-service copy at cursor I, from 0.
 * @property {number} j The row of the out copy at cursor J.
 * @property {"in" | "tie" | "out" | "rest" | "done"} way Which copy had the lower level. It is
 *   "rest" once the in-service copy is used up, and "done" once both are.
 */
/**
 * @typedef {object} Step The addition of one unit.
 * @property {Unit} unit
 * @property {[Table, Table]} old The in-service copy and the out copy.
 * @property {Table} table
 * @property {Move[]} moves One for each row of `table`, but for the closing row.
 * @property {Move} end The move that finds both copies used up.
 */

/**
 * @param {[Table, Table]} old @param {Unit} unit
 * @param {import("./machine.js").Arithmetic} arithmetic @returns {Step}
 */
export function addUnit(old, unit, { add, multiply, sign }) {
  const [inService, out] = old;
  /** @type {Table} */
  const table = { levels: [], chances: [] };
  /** @type {Move[]} */
  const moves = [];
  let i = 0;
  let j = 0;
  /** @param {number} level @param {number} chance @param {Move["way"]} way */
  function makeRow(level, chance, way) {
    table.levels.push(level);
    table.chances.push(chance);
    moves.push({ i, j, way });
  }
  const up = () => multiply(unit.p, chanceAt(inService, i));
  const down = () => multiply(unit.q, chanceAt(out, j));

  // 300: while the in-service copy lasts, both copies feed the new row.
  while (sign(up()) !== 0) {
    const chance = add(up(), down()); // 310
    const gap = add(inService.levels[i], -out.levels[j]);
    const order = sign(add(gap, -unit.size));
    if (order < 0) {
      makeRow(inService.levels[i], chance, "in"); // 330
      i += 1;
    } else if (order === 0) {
      makeRow(inService.levels[i], chance, "tie"); // 320
      i += 1;
      j += 1;
    } else {
      makeRow(add(out.levels[j], unit.size), chance, "out"); // 340
      j += 1;
    }
  }
  // 400: the levels that are left can be reached only with the unit out.
  while (sign(chanceAt(out, j)) > 0) {
    makeRow(add(out.levels[j], unit.size), down(), "rest"); // 410
    j += 1;
  }
  table.levels.push(0); // 600
  table.chances.push(0);
  return { unit, old, table, moves, end: { i, j, way: "done" } };
}

/** @param {Table} table @param {number} row */
function chanceAt(table, row) {
  if (row < table.chances.length) return table.chances[row];
  throw new RangeError(
    "The machine would run past the end of its table, into whatever was left in memory. " +
      "Close the starting table with a row of zeros, and make its two copies equal.",
  );
}

/** Whether a row is the zeros that close its table. @param {Table} table @param {number} row */
export const isClosing = ({ levels, chances }, row) => levels[row] === 0 && chances[row] === 0;

/** The two old probabilities that a new row is made from. @param {Step} step @param {number} row */
export function termsOf({ old: [inService, out], moves }, row) {
  const { i, j } = moves[row];
  return [inService.chances[i], out.chances[j]];
}

/**
 * The levels at the two cursors, with the out copy's shifted.
 * @param {Step} step @param {number} row
 */
export function levelsAtCursors({ unit, old: [inService, out], moves }, row) {
  const { i, j } = moves[row];
  return [inService.levels[i], out.levels[j] + unit.size];
}
