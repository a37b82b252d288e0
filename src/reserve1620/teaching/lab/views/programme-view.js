// Part 2, the programme: the FORTRAN and its flow chart, lit along the way that makes one row.
import { isRowAsked } from "../model/address.js";
import { byId, fill, html, setAria } from "./dom.js";
import { given } from "../model/given.js";
import { plain, settled } from "../model/numbers.js";
import { shownOf } from "../model/position.js";

/** @typedef {import("../model/merge.js").Move} Move */
/** @typedef {import("../model/merge.js").Step} Step */

// FORTRAN's IF names three statements, and goes to the first, second or third by a value's sign.
const [NEGATIVE, ZERO, POSITIVE] = [0, 1, 2];
const SIGN_NAMES = ["below 0", "zero", "above 0"];
/** For each way, the branch that is taken at IF(UP), and then at the next IF. */
const BRANCHES = {
  in: [POSITIVE, NEGATIVE],
  tie: [POSITIVE, ZERO],
  out: [POSITIVE, POSITIVE],
  rest: [ZERO, POSITIVE],
  done: [ZERO, ZERO],
};
const IF_TARGETS = /IF\(.*\)(\d+),(\d+),(\d+)$/; // IF(UP)310,400,310

/** @param {string} line */
const labelOf = (line) => line.slice(0, 5).trim();
/** A statement's line, or -1 if it lies outside the loop. @param {string} label */
const lineAt = (label) => given.loop.findIndex((line) => labelOf(line) === label);
/** The three statement numbers of an IF, or none. @param {string} line */
const targetsOf = (line) => IF_TARGETS.exec(line)?.slice(1) ?? [];

/**
 * The lines that are run in one move, found by following the FORTRAN.
 * @param {Move} move @param {Move | undefined} before
 */
function linesRun({ way }, before) {
  const branches = [...BRANCHES[way]];
  let line = before ? lineAt("300") : 0;
  if (before?.way === "rest") {
    line = lineAt("400"); // The second loop does not go back to the IF at 300.
    branches.shift();
  }
  const lines = [];
  while (line >= 0) {
    lines.push(line);
    if (given.loop[line].includes("GO TO")) break;
    const targets = targetsOf(given.loop[line]);
    line = targets.length > 0 ? lineAt(targets[branches.shift() ?? ZERO]) : line + 1;
  }
  return lines;
}

/**
 * The value that a move's last IF tests, worked out.
 * @param {Step} step @param {Move} move @param {boolean} isAsked
 */
function valueTested({ unit: { size }, old: [inService, out] }, { i, j, way }, isAsked) {
  if (way === "rest" || way === "done") return `TPOUT(J) = ${plain(out.chances[j])}`;
  const [atI, atJ] = [inService.levels[i], out.levels[j]];
  const result = isAsked ? "?" : plain(settled(atI - atJ - size));
  return `GAP-SIZE(K) = (${plain(atI)} - ${plain(atJ)}) - ${plain(size)} = ${result}`;
}

/** Light the boxes of some statements, and mark the last. @param {string[]} statements */
function lightChart(statements) {
  const boxes = [...byId("flow-chart").querySelectorAll("[data-statement]")];
  /** @param {Element} box */
  const startOf = (box) => box.getAttribute("data-statement") ?? "";
  const lit = statements.flatMap((text) => boxes.filter((box) => text.startsWith(startOf(box))));
  for (const box of boxes) {
    box.classList.toggle("lit", lit.includes(box));
    box.classList.toggle("present", box === lit.at(-1));
  }
  const words = lit.map((box) => box.textContent?.trim().replace(/\s+/g, " "));
  setAria(byId("flow-chart"), "label", `Flow chart. This row goes through: ${words.join("; ")}.`);
}

/**
 * @param {Step[]} steps @param {import("../model/address.js").State} state
 * @param {boolean} isAsked Whether the student has yet to say which level is lower.
 */
export function showProgramme(steps, state, isAsked = isRowAsked(state)) {
  const { step, row, move } = shownOf(steps, state);
  const run = linesRun(move, step.moves[row - 1]);
  const lastIf = run.map((line) => IF_TARGETS.test(given.loop[line])).lastIndexOf(true);
  const lit = isAsked ? run.slice(0, lastIf + 1) : run; // A student decides that IF for themselves.

  const listing = given.loop.map((text, line) =>
    html(lit.includes(line) ? "mark" : "span", {}, `${text}\n`),
  );
  fill("listing", listing);
  const statements = lit.map((line) => given.loop[line].trim());
  lightChart(move.way === "done" ? [...statements, "500"] : statements);

  const branches = targetsOf(given.loop[run[lastIf]]).map((label, sign) => {
    const isTaken = sign === BRANCHES[move.way][1] && !isAsked;
    return html("li", { "aria-current": isTaken }, `${SIGN_NAMES[sign]}: go to ${label}`);
  });
  fill("branches", branches);
  fill("tested", valueTested(step, move, isAsked));
  fill("cursors", `I = ${move.i + 1}, J = ${move.j + 1}`);
}
