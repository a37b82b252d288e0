// What is printed: each step with room to work it, or the same with its answers as a key.
import { byId, fill, html, inputById, tableParts, tableRow, watchNumberForm } from "./dom.js";
import { studentOf } from "../model/address.js";
import { plantOfSheet } from "../model/numbered-plants.js";
import { plain } from "../model/numbers.js";
import { groupsOf, groupsOfJob } from "../model/plant.js";
import { askAgain, readTyped } from "../model/typed.js";
import { riskOf, workOut } from "../model/work.js";

/** @typedef {import("../model/address.js").State} State */
/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("../model/merge.js").Step} Step */
/** @typedef {import("../model/work.js").Work} Work */

const MOST_ROWS_PRINTED = 3000;
const LARGEST_CLASS = 200; // No two of so many sheets have the same sizes.
const KEY_DIGITS = 6; // Twice what a student must give, and few enough to fit a cell.

/**
 * The rows of a table, without its closing row.
 * @param {import("../model/merge.js").Table} table
 */
const rowsOf = ({ levels, chances }, shift = 0, factor = 1) =>
  levels
    .slice(0, -1)
    .map((level, row) => [plain(level + shift), plain(factor * chances[row], KEY_DIGITS)]);

/**
 * Four grids of equal length: the two copies, and the new table in two halves. The new table has
 * at most twice the rows of the old, so the grids do not tell how many it has.
 * @param {Step} step @param {number} place @param {boolean} isKey
 */
function stepGrids({ unit: { size, p, q }, old: [old], table }, place, isKey) {
  const length = old.levels.length - 1;
  /** @param {string} title @param {string[]} headings @param {string[][]} answers */
  function grid(title, headings, answers) {
    const written = isKey ? answers : [];
    const rows = Array.from({ length }, (_, row) => tableRow({}, written[row] ?? ["", ""]));
    return html("table", {}, html("caption", {}, title), tableParts(headings, rows));
  }
  const rates = `p = ${plain(p)} and q = ${plain(q)}`;
  return html(
    "div",
    { class: "grids" },
    html("h3", {}, `Step ${place + 1}: add ${plain(size)} MW, with ${rates}`),
    grid("The unit runs", ["MW", "old P × p"], rowsOf(old, 0, p)),
    grid("The unit is out", [`MW+${plain(size)}`, "old P × q"], rowsOf(old, size, q)),
    grid("The new table", ["MW", "new P"], rowsOf(table).slice(0, length)),
    grid("The new table, continued", ["MW", "new P"], rowsOf(table).slice(length)),
  );
}

/** @param {import("../model/work.js").Risk} risk @param {boolean} isKey */
function riskQuestion({ table, capacity, load, reserve, row, lolp }, isKey) {
  /** @param {string} answer */
  const blank = (answer) => html("span", { class: "blank" }, isKey ? answer : "");
  const firstLost = row < table.levels.length - 1 ? plain(table.levels[row]) : "none";
  return html(
    "p",
    { class: "question" },
    [`The load is ${plain(load)} MW. The plant has `, blank(plain(capacity)), " MW, "],
    ["so the reserve is ", blank(plain(reserve)), " MW. The first level that loses load is "],
    [blank(firstLost), " MW, and the loss-of-load probability is ", blank(plain(lolp)), "."],
  );
}

/** @param {import("../model/plant.js").Group} group */
const groupInWords = ({ count, mw, rate }) =>
  `${readTyped(count, "count")} × ${plain(readTyped(mw, "size"))} MW at ${rate}`;

/** Why there is no sheet to print, or "". @param {Work} work @param {State} state */
function whyNoSheet({ steps, problems }, state) {
  if (problems.length > 0) return problems[0];
  if (Number.isNaN(riskOf(steps, state).load)) return askAgain(state.load ?? "", "load");
  const rows = steps.reduce((total, { moves }) => total + moves.length, 0);
  return rows > MOST_ROWS_PRINTED ? "This plant has too many rows to work by hand." : "";
}

/** @param {Work} work @param {State} state @param {boolean} isKey */
function sheetOf(work, state, isKey) {
  const { steps, job, index } = work;
  const problem = whyNoSheet(work, state);
  if (problem || !job) return html("article", {}, `There is nothing to print. ${problem}`);
  const kind = isKey ? "Key" : "Worksheet";
  const title = studentOf(state) ? `${kind} for student ${studentOf(state)}` : kind;
  const name = html("p", {}, "Name ", html("span", { class: "blank" }));
  const groups = state.deck === undefined ? groupsOf(state.units ?? "") : groupsOfJob(job, index);
  const plant = groups.map(groupInWords).join("; ");
  const start = rowsOf(steps[0].old[0]).map(([level, chance]) => `P(${level}) = ${chance}`);
  const lines = steps.reduce((total, { old }) => total + old[0].levels.length - 1, 0);
  return html(
    "article",
    { style: `--lines: ${lines}; --steps: ${steps.length}` },
    html("div", { class: "title" }, html("h2", {}, title), isKey ? "" : name),
    html("p", {}, html("strong", {}, `Units and outage rates: ${plant}.`)),
    /** @type {HTMLTemplateElement} */ (byId("method")).content.cloneNode(true),
    html("p", {}, `The first old table is ${start.join(", ")}.`),
    steps.map((step, place) => stepGrids(step, place, isKey)),
    riskQuestion(riskOf(steps, state), isKey),
  );
}

/**
 * Make ready the sheet that the browser's own Print command gives.
 * @param {Work} work @param {State} state
 */
export function showWorksheet(work, state) {
  const problem = whyNoSheet(work, state);
  for (const id of ["print-worksheet", "print-key"]) inputById(id).disabled = Boolean(problem);
  fill("no-sheet", problem);
  fill("worksheet", sheetOf(work, state, false));
}

/** @param {import("../model/work.js").Page} page */
export function watchWorksheet(page) {
  let isOurPrint = false;
  /** @param {HTMLElement[]} sheets */
  function printOnce(sheets) {
    fill("worksheet", sheets);
    isOurPrint = true;
    print();
  }
  // Keys must not stay behind for the browser's own Print. Not every print ends with afterprint.
  for (const moment of ["beforeprint", "afterprint"]) {
    addEventListener(moment, () => {
      if (!isOurPrint || moment === "afterprint") showWorksheet(page.work, page.state);
      isOurPrint = false;
    });
  }
  for (const id of ["print-worksheet", "print-key"]) {
    byId(id).addEventListener("click", () => {
      printOnce([sheetOf(page.work, page.state, id === "print-key")]);
    });
  }
  watchNumberForm("class-size", LARGEST_CLASS, (length, { submitter }) => {
    const isKey = submitter === byId("print-class-keys");
    const plants = Array.from({ length }, (_, place) => plantOfSheet(place + 1));
    printOnce(plants.map((plant) => sheetOf(workOut(plant), plant, isKey)));
  });
}
