// What the values of a deck must satisfy if its table is to mean anything, as in job1966/rules.py.
import { faultAt, readValues } from "./faults.js";
import { FIELD_WIDTH, sizesByCard, spanOf } from "./fields.js";
import { plain, settled } from "./numbers.js";

/** @typedef {import("./faults.js").Line} Line */

const RATE_TOLERANCE = 1e-6; // How far p + q may be from 1.
const ROW_FIELDS = 4;

/**
 * The first field of a row of the starting table that breaks a rule, and how; or null.
 * @param {number[]} row @param {number[] | null} before @returns {[number, string] | null}
 */
function brokenRule([level, levelAgain, chance, chanceAgain], before) {
  const differ = "the two copies differ. Punch the level twice, and then its probability twice.";
  if (level < 0) return [0, "a level cannot be negative."];
  if (chance < 0 || chance > 1) return [2, `${plain(chance)} is not a probability from 0 to 1.`];
  if (!before && chance !== 1) {
    return [2, `the starting table must begin with a probability of 1, but has ${plain(chance)}.`];
  }
  if (level !== levelAgain) return [1, differ];
  if (chance !== chanceAgain) return [3, differ];
  if (before && level <= before[0]) {
    return [0, `the levels must rise, but ${plain(level)} follows ${plain(before[0])}.`];
  }
  if (before && chance > before[2]) {
    const rises = `the probability rises from ${plain(before[2])} to ${plain(chance)}.`;
    return [2, `${rises} The chance of a level or more can only fall as the level grows.`];
  }
  return null;
}

/** @param {Line} line The last row that the starting table has. */
export const noClosingRow = (line) =>
  faultAt(
    line,
    [0, ROW_FIELDS * FIELD_WIDTH],
    "the starting table must end with a row of zeros. Add one after this card, and count it.",
  );

/** @param {Line[]} lines The starting table. @param {number} count Its rows, as card 1 has them. */
export function tableFaults(lines, count) {
  const read = lines.map((line) => readValues(line, ROW_FIELDS));
  const faults = read.flatMap((each) => each.faults);
  const rows = read.map(({ values }) => values);
  if (rows.length === count && rows[count - 1]?.some(Boolean)) {
    faults.push(noClosingRow(lines[count - 1]));
  }
  // Rows of zeros may pad the table, as long as none comes before a real row.
  const lastReal = rows.map((row) => !row || row.some(Boolean)).lastIndexOf(true);
  /** @type {number[] | null} */
  let before = null;
  rows.slice(0, lastReal < 0 ? undefined : lastReal + 1).forEach((row, place) => {
    const broken = row && (before || place === 0) && brokenRule(row, before);
    if (broken) faults.push(faultAt(lines[place], spanOf(broken[0]), broken[1]));
    before = row ?? before;
  });
  return faults;
}

/** @param {Line[]} lines The cards of sizes. @param {number} units @param {boolean} isNumbered */
export function sizeFaults(lines, units, isNumbered) {
  const counts = sizesByCard(units).slice(0, lines.length);
  return counts.flatMap((count, place) => {
    const { faults, values } = readValues(lines[place], count, { isSizes: true, isNumbered });
    const negative = values?.findIndex((size) => size < 0) ?? -1;
    if (negative < 0) return faults;
    return [
      ...faults,
      faultAt(lines[place], spanOf(negative), "a unit's size cannot be negative."),
    ];
  });
}

/** @param {Line} line */
export function caseFaults(line) {
  const { faults, values } = readValues(line, 2);
  if (!values) return faults;
  const [p, q] = values;
  const both = `p is ${plain(p)} and q is ${plain(q)}`;
  const outside = values.findIndex((rate) => rate < 0 || rate > 1);
  if (outside >= 0) {
    const words = `${both}, but a probability lies from 0 to 1. Punch 2% as .02.`;
    faults.push(faultAt(line, spanOf(outside), words));
  } else if (Math.abs(settled(p + q - 1)) > RATE_TOLERANCE) {
    const words = `${both}, which add up to ${plain(p + q)}. They must add up to 1.`;
    faults.push(faultAt(line, spanOf(p === 0 ? 0 : 1), words));
  }
  return faults;
}
