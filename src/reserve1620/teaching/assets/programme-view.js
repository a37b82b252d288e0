// Part 2, the programme: the FORTRAN and its flow chart, lit along the way that makes one row.
import { isRowAsked } from "./address.js";
import { byId, fill, given, html } from "./dom.js";
import { plain, settled } from "./numbers.js";
import { shownOf } from "./position.js";

/** @typedef {import("./merge.js").Step} Step */

// FORTRAN's IF names three statements, and goes to the first, second or third by a value's sign.
const [NEGATIVE, ZERO, POSITIVE] = [0, 1, 2];
const SIGN_NAMES = ["below 0", "zero", "above 0"];
const BRANCH_OF = { in: NEGATIVE, tie: ZERO, out: POSITIVE };
const IF_TARGETS = /IF\(.*\)(\d+),(\d+),(\d+)$/; // IF(UP)310,400,310
const LEVELS_IF = given.loop.findIndex((line) => line.includes("IF(GAP"));

/** @param {string} line */
const labelOf = (line) => line.slice(0, 5).trim();
/** @param {string} label */
const lineAt = (label) => given.loop.findIndex((line) => labelOf(line) === label);
/** The three statement numbers of an IF, or none. @param {string} line */
const targetsOf = (line) => IF_TARGETS.exec(line)?.slice(1) ?? [];

/** The lines that are run to make a row, found by following the FORTRAN. @param {Step} step @param {number} row */
export function linesRun({ moves }, row) {
  const { way } = moves[row];
  let line = row === 0 ? 0 : lineAt("300");
  let branches = way === "rest" ? [ZERO, POSITIVE] : [POSITIVE, BRANCH_OF[way]];
  if (moves[row - 1]?.way === "rest") [line, branches] = [lineAt("400"), [POSITIVE]];
  const lines = [line];
  while (!given.loop[line].includes("GO TO")) {
    const targets = targetsOf(given.loop[line]);
    line = targets.length > 0 ? lineAt(targets[branches.shift() ?? ZERO]) : line + 1;
    lines.push(line);
  }
  return lines;
}

/** The lines up to the IF that a student is to decide. @param {number[]} lines */
const upToLastIf = (lines) =>
  lines.slice(0, lines.findLastIndex((line) => IF_TARGETS.test(given.loop[line])) + 1);

/** The IF that decides a row, with its values. @param {Step} step @param {number} row @param {boolean} isAsked */
function showIf({ unit, old: [inService, out], moves }, row, isAsked) {
  const { i, j, way } = moves[row];
  const cursors = html("p", { class: "code" }, `I = ${i + 1}, J = ${j + 1}, NEW = ${row + 1}`);
  let [line, branch] = [lineAt("400"), POSITIVE];
  let values = `TPOUT(J) = ${plain(out.chances[j])}`;
  if (way !== "rest") {
    const [a, b] = [inService.levels[i], out.levels[j]];
    const result = isAsked ? "?" : plain(settled(a - b - unit.size));
    values = `GAP − SIZE(K) = (${plain(a)} − ${plain(b)}) − ${plain(unit.size)} = ${result}`;
    [line, branch] = [LEVELS_IF, BRANCH_OF[way]];
  }
  const ways = targetsOf(given.loop[line]).map((label, sign) => {
    const isTaken = sign === branch && !isAsked;
    return html("li", { "aria-current": isTaken }, `${SIGN_NAMES[sign]}: go to ${label}`);
  });
  fill("if", html("div", {}, html("p", { class: "code" }, values), cursors), html("ul", {}, ways));
}

/** Light the boxes whose statements are run, and mark the last. @param {number[]} lines */
function lightChart(lines) {
  const boxes = [...byId("flow-chart").querySelectorAll("[data-statement]")];
  /** A box is known by the start of its first statement. @param {number} line */
  const boxAt = (line) =>
    boxes.find((box) =>
      given.loop[line].trim().startsWith(box.getAttribute("data-statement") ?? ""),
    );
  const lit = lines.flatMap((line) => boxAt(line) ?? []);
  for (const box of boxes) {
    box.classList.toggle("lit", lit.includes(box));
    box.classList.toggle("present", box === lit.at(-1));
  }
  const words = lit.map((box) => box.textContent?.trim().replace(/\s+/g, " "));
  byId("flow-chart").ariaLabel = `Flow chart. This row goes through: ${words.join("; ")}.`;
}

/** @param {Step[]} steps @param {import("./address.js").State} state */
export function showProgramme(steps, state) {
  const { step, row } = shownOf(steps, state);
  const isAsked = isRowAsked(state);
  const lines = isAsked ? upToLastIf(linesRun(step, row)) : linesRun(step, row);
  const statements = given.loop.map((text, line) =>
    html(lines.includes(line) ? "mark" : "span", {}, `${text}\n`),
  );
  fill("listing", statements);
  showIf(step, row, isAsked);
  lightChart(lines);
}
