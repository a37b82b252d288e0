// The working in words: why a row has its level and its probability, and what the risk is.
import { html } from "./dom.js";
import { isClosing, levelsAtCursors, termsOf } from "../model/merge.js";
import { plain, settled } from "../model/numbers.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("../model/merge.js").Step} Step */

/** @param {Child[]} words */
export const ifRunning = (...words) => html("span", { class: "running" }, words);
/** @param {Child[]} words */
export const ifOut = (...words) => html("span", { class: "out" }, words);

/**
 * What stands at the cursors, for someone who cannot see them.
 * @param {Step} step @param {number} row
 */
export function cursorsInWords(step, row) {
  const [atI, atJ] = levelsAtCursors(step, row).map((level) => plain(level));
  const [running, out] = termsOf(step, row).map((chance) => plain(chance));
  const i = isClosing(step.old[0], step.moves[row].i) ? "the end" : `${atI} MW, old P ${running}`;
  return ` Cursor I is at ${i}. Cursor J is at ${atJ} MW, old P ${out}.`;
}

/**
 * Why a row has its level, and which cursor moves on.
 * @param {Step} step @param {number} row @param {"is" | "was"} verb @returns {Child[]}
 */
export function levelInWords(step, row, verb = "is") {
  const [atI, atJ] = levelsAtCursors(step, row).map((level) => plain(level));
  const { way } = step.moves[row];
  // A rate of 0 or 1 gives a product of 0 before the end, and the programme stops the copy there.
  const isAtEnd = isClosing(step.old[0], step.moves[row].i);
  const i = isAtEnd ? "its end" : `${atI} MW`;
  const usedUp = isAtEnd ? "Only J has rows left" : "I's product is 0, so that copy is used up";
  /** @type {Record<string, string>} */
  const rule = {
    in: `Take the lower, ${atI}, and move I down.`,
    out: `Take the lower, ${atJ}, and move J down.`,
    tie: "It is a tie: take it once, and move both.",
    rest: `${usedUp}: take ${atJ}, and move J down.`,
  };
  return [
    ifRunning(`Cursor I ${verb} at ${i}`),
    " and ",
    ifOut(`J at ${atJ} MW`),
    `. ${rule[way]}`,
  ];
}

/**
 * The sum that gives a row its probability.
 * @param {Step} step @param {number} row @returns {Child[]}
 */
export function sumOf(step, row) {
  /** @param {string} first @param {string} second */
  const terms = (first, second) => [ifRunning(first), " + ", ifOut(second)];
  const { p, q } = step.unit;
  const [running, out] = termsOf(step, row);
  return [
    `P(${plain(step.table.levels[row])}) = `,
    ...terms(`${plain(p)} × ${plain(running)}`, `${plain(q)} × ${plain(out)}`),
    " = ",
    ...terms(plain(p * running), plain(q * out)),
    " = ",
    html("strong", {}, plain(step.table.chances[row])),
  ];
}

/**
 * @param {number} wanted MW. @param {import("../model/merge.js").Table} old
 * @param {number} row The row that serves.
 */
function loseAtLeast(wanted, { levels, chances }, row) {
  const isInTable = settled(levels[row]) === settled(wanted);
  const means = isInTable ? "" : `, which means ${plain(levels[row])}`;
  return `lose at least ${plain(wanted)}${means} (${plain(chances[row])})`;
}

/** Why a row has its probability. @param {Step} step @param {number} row @returns {Child[]} */
export function chanceInWords({ unit: { size, p, q }, old: [inService, out], table, moves }, row) {
  const { i, j, way } = moves[row];
  const level = settled(table.levels[row]);
  const rest = settled(level - size);
  const head = `${plain(level)} MW or more are out`;
  if (row === 0) return [`${head} whatever happens, so the first row is certain.`];
  if (way !== "rest") {
    const others = rest > 0 ? ` and they ${loseAtLeast(rest, out, j)}` : ", whatever they do";
    const old = loseAtLeast(level, inService, i);
    const runs = ifRunning(`if the new unit runs (${plain(p)}) and the old ones ${old}`);
    return [`${head} `, runs, "; or ", ifOut(`if it is out (${plain(q)})${others}`), "."];
  }
  const isOut = `if the new unit is out (${plain(q)})`;
  const isFirstUnit = inService.levels.length <= 2 && inService.levels[0] === 0;
  if (isFirstUnit) return [`${head} only `, ifOut(isOut), ": there is no other unit yet."];
  const others =
    rest > 0 ? ` and the old ones ${loseAtLeast(rest, out, j)}` : ", whatever the old ones do";
  const end = p > 0 ? ": by themselves they cannot lose so much." : ".";
  return [`${head} only `, ifOut(isOut + others), end];
}

/** The working of the risk, up to its value. @param {import("../model/work.js").Risk} risk */
export function riskInWords({ table, capacity, load, reserve, row }) {
  const spare = `${plain(capacity)} - ${plain(load)} = ${plain(reserve)} MW of reserve`;
  let lost = `load is lost at ${plain(table.levels[row])} MW or more`;
  if (reserve < 0) lost = "load is lost even with every unit running";
  else if (row === table.levels.length - 1) lost = "no outage in the table is larger";
  return `${spare}; ${lost}; the loss-of-load probability is `;
}
