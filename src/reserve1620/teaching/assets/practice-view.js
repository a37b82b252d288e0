// Part 2 in practice mode: the student gives each row, and last the loss-of-load probability.
import { isPractising } from "./address.js";
import { byId, fill, html, inputById } from "./dom.js";
import { chanceMistake, levelMistake, riskMistake } from "./mistakes.js";
import { megawatts, plain, probability } from "./numbers.js";
import { rowAfter, shownOf } from "./position.js";
import { chanceInWords, cursorsInWords, levelInWords, riskInWords, sumOf } from "./reasons.js";
import { riskOf } from "./work.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("./work.js").Page} Page */

const ASK_FOR_LEVEL = "Give the level as a number of MW, such as 25.";
const ASK_FOR_CHANCE = "Give the probability as a number, such as .0396 or 8e-6.";

/** @param {import("./merge.js").Step[]} steps @param {State} state */
export function showPractice(steps, state) {
  inputById("practice").checked = isPractising(state);
  byId("question").hidden = !isPractising(state);
  fill("feedback");
  for (const id of ["level", "chance"]) {
    Object.assign(inputById(id), { value: "", ariaInvalid: null });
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

/** Say what is wrong with one answer, and leave it ready to be typed again. @param {string} id @param {string} mistake */
function refuse(id, mistake) {
  tell("wrong", "Not yet.", mistake);
  inputById(id).ariaInvalid = "true";
  inputById(id).focus();
  inputById(id).select();
}

/** Give the working of what was asked, and ask the next thing. @param {Page} page @param {boolean} isEarned */
function moveOn({ work: { steps }, state, change }, isEarned) {
  /** @type {Child[]} */
  let working;
  if (state.practice === "risk") {
    const risk = riskOf(steps, state);
    working = [
      `${riskInWords(risk)}${plain(risk.lolp)}. That was the last question, and parts 3 and 4 are now open.`,
    ];
    change({
      practice: undefined,
      step: String(steps.length),
      row: String(risk.table.levels.length - 1),
    });
    byId("feedback").focus({ preventScroll: true });
  } else {
    const { step, row } = shownOf(steps, state);
    const next = rowAfter(steps, state);
    working = isEarned
      ? [...sumOf(step, row), ". ", ...chanceInWords(step, row)]
      : [...levelInWords(step, row, "was"), " ", ...sumOf(step, row), "."];
    if (next?.row === "1") working.push(" That table is finished, and is now the old table.");
    change(next ?? { practice: "risk" });
    if (isEarned) inputById(next ? "level" : "chance").focus();
  }
  if (isEarned) tell("right", "Right.", ...working);
  else tell("shown", "Here it is.", ...working);
}

/** @param {Page} page */
function checkRow(page) {
  const { step, row } = shownOf(page.work.steps, page.state);
  const level = megawatts(inputById("level").value);
  const wrongLevel = Number.isNaN(level) ? ASK_FOR_LEVEL : levelMistake(level, step, row);
  if (wrongLevel) return refuse("level", wrongLevel);
  inputById("level").ariaInvalid = null;
  if (inputById("chance").value.trim()) {
    checkChance(page, (answer) => chanceMistake(answer, step, row));
  } else {
    tell("right", "The level is right.", `What is the chance of ${plain(level)} MW or more out?`);
    inputById("chance").focus();
  }
}

/** @param {Page} page @param {(answer: number) => string} mistakeIn */
function checkChance(page, mistakeIn) {
  const answer = probability(inputById("chance").value);
  const mistake = Number.isNaN(answer) ? ASK_FOR_CHANCE : mistakeIn(answer);
  if (mistake) refuse("chance", mistake);
  else moveOn(page, true);
}

/** @param {Page} page */
export function watchPractice(page) {
  byId("practice").addEventListener("change", () => {
    const isOn = inputById("practice").checked;
    // Practice begins at the top of this step. Someone who leaves it stays where they are.
    const { place, row } = shownOf(page.work.steps, page.state);
    const here = { step: String(place + 1), row: String(isOn ? 1 : row + 1) };
    page.change({ ...here, practice: isOn ? "rows" : undefined });
  });
  byId("question").addEventListener("submit", (event) => {
    event.preventDefault();
    if (page.state.practice !== "risk") return checkRow(page);
    checkChance(page, (answer) => riskMistake(answer, riskOf(page.work.steps, page.state)));
  });
  byId("show-me").addEventListener("click", () => moveOn(page, false));
}
