// Part 2: the two copies of the old table with their cursors, and the new table as it grows.
import { isPractising, isRowAsked } from "../model/address.js";
import {
  announce,
  byId,
  fill,
  html,
  inputById,
  isShortcut,
  longTableRows,
  reveal,
  setAria,
  tableParts,
  tableRow,
} from "./dom.js";
import { isClosing } from "../model/merge.js";
import { brief, plain } from "../model/numbers.js";
import { rowAfter, rowBefore, shownOf, startOfStep } from "../model/position.js";
import { keepQuestion, questionOf } from "../model/progress.js";
import { chanceInWords, levelInWords, sumOf } from "./reasons.js";
import { capacityOf } from "../model/work.js";

/** @typedef {import("../model/address.js").State} State */
/** @typedef {import("../model/merge.js").Step} Step */
/**
 * @typedef {object} Copy One copy of the old table.
 * @property {"I" | "J"} cursor
 * @property {number} at The row at the cursor.
 * @property {number} shift The MW that are added to each level.
 * @property {number} factor p or q.
 * @property {number} known How many of its products may be shown.
 */

/** @param {import("../model/merge.js").Table} old @param {Copy} copy */
function copyRows(old, { cursor, at, shift, factor, known }) {
  const { levels, chances } = old;
  return longTableRows(levels.length, at, (row) => {
    const mark = html("span", { class: "cursor" }, row === at ? cursor : "");
    const cells = [
      [mark, isClosing(old, row) ? " end" : ` ${plain(levels[row] + shift)}`],
      brief(chances[row]),
      row < known ? brief(factor * chances[row]) : "",
    ];
    return tableRow({ class: row < at ? "passed" : "", "aria-current": row === at }, cells);
  });
}

/** @param {Step} step @param {import("../model/merge.js").Move} move @param {boolean} isAsked */
function showCopies({ unit: { size, p, q }, old }, { i, j }, isAsked) {
  /** @type {Copy} */
  const inService = { cursor: "I", at: i, shift: 0, factor: p, known: isAsked ? i : Infinity };
  /** @type {Copy} */
  const out = { cursor: "J", at: j, shift: size, factor: q, known: isAsked ? j : Infinity };
  const outLevels = `MW + ${plain(size)}`;
  fill("in-table", tableParts(["MW", "old P", "old P × p"], copyRows(old[0], inService)));
  fill("out-table", tableParts([outLevels, "old P", "old P × q"], copyRows(old[1], out)));
  fill("in-rate", `p = ${plain(p)}`);
  fill("out-rate", `q = ${plain(q)}`);
}

/** The rows up to one. @param {Step} step @param {number} last @param {boolean} isAsked */
function showNewTable({ table: { levels, chances }, moves }, last, isAsked) {
  // The risk may lie in any row, so a finished table is shown whole.
  const most = last === moves.length ? last : undefined;
  /** @param {number} row */
  function rowOf(row) {
    const cells = row === last && isAsked ? ["?", "?"] : [plain(levels[row]), plain(chances[row])];
    return tableRow({ "data-row": row + 1, "aria-current": row === last }, cells);
  }
  const rows = longTableRows(Math.min(last + 1, moves.length), last, rowOf, most);
  fill("new-table", tableParts(["MW", "new P"], rows));
}

/** @param {Step[]} steps @param {State} state */
export function showMerge(steps, state) {
  const { place, step, row, move } = shownOf(steps, state);
  const isAsked = isRowAsked(state);
  Object.assign(inputById("step"), { max: steps.length, value: place + 1 });
  const size = html("strong", {}, `${plain(step.unit.size)} MW`);
  const before = capacityOf(steps, place);
  const plant = before > 0 ? `the ${plain(before)} MW so far` : "an empty plant";
  announce("position", `Step ${place + 1} of ${steps.length}: add `, size, ` to ${plant}`);
  byId("merge").classList.toggle("asked", isAsked);
  byId("merge").classList.toggle("finished", move.way === "done");
  showCopies(step, move, isAsked);
  showNewTable(step, row, isAsked);
  for (const id of ["in-box", "out-box", "new-box"]) reveal(id, '[aria-current="true"]');
  byId("watching").hidden = isPractising(state);
  if (isPractising(state)) fill("reason");
  else showReason(steps, state);
}

/**
 * The row in words, and the buttons that lead on from it.
 * @param {Step[]} steps @param {State} state
 */
function showReason(steps, state) {
  const { place, step, row } = shownOf(steps, state);
  fill("row-count", `Row ${row + 1} of ${step.moves.length}`);
  fill(
    "reason",
    html("p", {}, levelInWords(step, row)),
    html("p", { class: "sum" }, sumOf(step, row)),
    html("p", {}, chanceInWords(step, row)),
  );
  const isLastRow = row === step.moves.length - 1;
  fill("next-row", isLastRow && place + 1 < steps.length ? "Next unit" : "Next row");
  // A button that is truly disabled would drop the keyboard's focus.
  setAria(byId("next-row"), "disabled", rowAfter(steps, state) === null);
  setAria(byId("last-row"), "disabled", isLastRow);
  setAria(byId("previous-row"), "disabled", rowBefore(steps, state) === null);
}

/**
 * Where each key leads, or null if it leads nowhere.
 * @type {Record<string, (steps: Step[], state: State) => State | null>}
 */
const MERGE_KEYS = {
  ArrowDown: rowAfter,
  ArrowUp: rowBefore,
  ArrowRight: (steps, state) => startOfStep(steps, shownOf(steps, state).place + 1),
  ArrowLeft: (steps, state) => startOfStep(steps, shownOf(steps, state).place - 1),
  Home: () => ({ row: "1" }),
  End: (steps, state) => ({ row: String(shownOf(steps, state).step.moves.length) }),
};

/** @param {import("../model/work.js").Page} page */
export function watchMerge(page) {
  /** @param {string} key */
  const press = (key) => page.change(MERGE_KEYS[key](page.work.steps, page.state) ?? {});
  byId("next-row").addEventListener("click", () => press("ArrowDown"));
  byId("previous-row").addEventListener("click", () => press("ArrowUp"));
  byId("last-row").addEventListener("click", () => press("End"));
  byId("add").addEventListener("keydown", (event) => {
    const isWatching = page.work.steps.length > 0 && !isPractising(page.state);
    const isOurs = event.key in MERGE_KEYS && event.target !== byId("step") && !isShortcut(event);
    if (!isWatching || !isOurs) return;
    event.preventDefault();
    press(event.key);
  });
  byId("new-table").addEventListener("click", ({ target }) => {
    const row = target instanceof Element && target.closest("tr")?.dataset.row;
    if (row && !isPractising(page.state)) page.change({ row });
  });
  byId("step").addEventListener("input", () => {
    const { work, state, progress } = page;
    const wanted = inputById("step").valueAsNumber - 1;
    if (!isPractising(state)) return page.change(startOfStep(work.steps, wanted) ?? {});
    // The old table of the next step is the answer to this one, so the slider stops short of it.
    keepQuestion(progress, work.steps, state);
    const furthest = progress.questions.length - 1;
    page.change(questionOf(progress, Math.min(wanted, furthest)));
    if (wanted > furthest) fill("feedback", html("p", {}, "Finish this step to open the next."));
  });
}
