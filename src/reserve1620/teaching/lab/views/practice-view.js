// Part 2 in practice mode: the student gives each row, and last the loss-of-load probability.
import { isPractising, isRowAsked } from "../model/address.js";
import { byId, fill, html, inputById, setAria } from "./dom.js";
import { agrees, chanceMistake, levelMistake, riskMistake } from "../model/mistakes.js";
import { plain } from "../model/numbers.js";
import { rowAfter, shownOf } from "../model/position.js";
import { keepQuestion, ownTerms, questionOf } from "../model/progress.js";
import { showProgramme } from "./programme-view.js";
import { chanceInWords, cursorsInWords, levelInWords, riskInWords, sumOf } from "./reasons.js";
import { askAgain, readTyped } from "../model/typed.js";
import { riskOf } from "../model/work.js";

/** @typedef {import("../model/address.js").State} State */
/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("../model/work.js").Page} Page */

const DRIFT = " Your last digits differ from these only because you carried shortened values.";

/** @param {import("../model/merge.js").Step[]} steps @param {State} state */
export function showPractice(steps, state) {
  inputById("practice").checked = isPractising(state);
  byId("question").hidden = !isPractising(state);
  fill("feedback");
  for (const id of ["level", "chance"]) {
    inputById(id).value = "";
    setAria(byId(id), "invalid", false);
  }
  const isRisk = state.practice === "risk";
  const { capacity, load } = riskOf(steps, state);
  byId("level-field").hidden = isRisk;
  byId("reply").hidden = isRisk && Number.isNaN(load);
  fill("chance-label", isRisk ? "LOLP" : "New P");
  if (!isRisk) {
    const { step, row } = shownOf(steps, state);
    const question = `What is row ${row + 1} of the new table? Three significant digits are enough.`;
    fill("asked", question, html("span", { class: "spoken" }, cursorsInWords(step, row)));
  } else if (Number.isNaN(load)) {
    fill("asked", "The table is finished. Give a load in part 1, for the last question.");
  } else {
    const facts = `The plant has ${plain(capacity)} MW, and the load is ${plain(load)} MW.`;
    fill("asked", `The table is finished. ${facts} What is the loss-of-load probability?`);
  }
}

/** @param {"right" | "wrong" | "shown"} kind @param {string} verdict @param {Child[]} words */
function tell(kind, verdict, ...words) {
  fill("feedback", html("p", { class: kind }, html("strong", {}, `${verdict} `), words));
}

/**
 * Say what is wrong with one answer, and leave it ready to be typed again.
 * @param {string} id @param {string} mistake
 */
function refuse(id, mistake) {
  tell("wrong", "Not yet.", mistake);
  setAria(byId(id), "invalid", true);
  inputById(id).focus();
  inputById(id).select();
}

/** Go on from a row, and give its working. @param {Page} page @param {boolean} isEarned */
function finishRow({ work: { steps }, state, progress, change }, isEarned) {
  const { place, step, row } = shownOf(steps, state);
  delete progress.questions[place]; // The student is past it.
  const next = rowAfter(steps, state);
  change(next ?? { practice: "risk" });
  if (!next) byId("chance").focus();
  else if (isEarned) byId("level").focus();
  const end = next?.row === "1" ? " That table is finished, and is now the old table." : "";
  if (isEarned) return [...sumOf(step, row), ". ", ...chanceInWords(step, row), end];
  return [...levelInWords(step, row, "was"), " ", ...sumOf(step, row), ".", end];
}

/** Leave practice mode at the last row, and give the working of the risk. @param {Page} page */
function finishRisk({ work: { steps }, state, progress, change }) {
  progress.questions = [];
  const risk = riskOf(steps, state);
  const rows = steps[steps.length - 1].moves.length;
  change({ practice: undefined, step: String(steps.length), row: String(rows) });
  byId("feedback").focus({ preventScroll: true });
  const end = ". That was the last question, and parts 3 and 4 are now open.";
  return [riskInWords(risk), plain(risk.lolp), end];
}

/**
 * @param {Page} page
 * @param {boolean} isEarned The student gave the answer, and was not shown it.
 */
const moveOn = (page, isEarned) =>
  page.state.practice === "risk" ? finishRisk(page) : finishRow(page, isEarned);

/** @param {Page} page */
function checkRow(page) {
  const { place, step, row } = shownOf(page.work.steps, page.state);
  const typed = inputById("level").value;
  const level = readTyped(typed, "level");
  const wrongLevel = Number.isNaN(level)
    ? askAgain(typed, "level")
    : levelMistake(level, step, row);
  if (wrongLevel) return refuse("level", wrongLevel);
  setAria(byId("level"), "invalid", false);
  showProgramme(page.work.steps, page.state, false); // The IF now bears the student out.
  if (inputById("chance").value.trim()) {
    const own = ownTerms(page.progress, page.work.steps, place, row);
    checkChance(page, step.table.chances[row], (answer) => chanceMistake(answer, step, row, own));
  } else {
    tell("right", "The level is right.", `What is the chance of ${plain(level)} MW or more out?`);
    inputById("chance").focus();
  }
}

/** @param {Page} page */
function checkRisk(page) {
  const risk = riskOf(page.work.steps, page.state);
  const own = page.progress.answers[`${page.work.steps.length - 1} ${risk.row}`];
  checkChance(page, risk.lolp, (answer) => riskMistake(answer, risk, own));
}

/** @param {Page} page @param {number} right @param {(answer: number) => string} mistakeIn */
function checkChance(page, right, mistakeIn) {
  const typed = inputById("chance").value;
  const answer = readTyped(typed, "chance");
  const mistake = Number.isNaN(answer) ? askAgain(typed, "chance") : mistakeIn(answer);
  if (mistake) return refuse("chance", mistake);
  const { place, row } = shownOf(page.work.steps, page.state);
  if (isRowAsked(page.state)) page.progress.answers[`${place} ${row}`] = answer;
  tell("right", "Right.", ...moveOn(page, true), agrees(answer, right) ? "" : DRIFT);
}

/** Whoever leaves practice stays where they are, and can come back to it. @param {Page} page */
function switchPractice({ work: { steps }, state, progress, change }) {
  const { place, row } = shownOf(steps, state);
  if (isPractising(state)) {
    keepQuestion(progress, steps, state);
    change({ step: String(place + 1), row: String(row + 1), practice: undefined });
  } else {
    if (!progress.questions[place]) progress.questions = []; // A new start closes the later steps.
    change(questionOf(progress, place));
  }
}

/** @param {Page} page */
export function watchPractice(page) {
  byId("practice").addEventListener("change", () => switchPractice(page));
  byId("question").addEventListener("submit", (event) => {
    event.preventDefault();
    if (isRowAsked(page.state)) checkRow(page);
    else checkRisk(page);
  });
  byId("show-me").addEventListener("click", () => {
    tell("shown", "Here it is.", ...moveOn(page, false));
  });
}
