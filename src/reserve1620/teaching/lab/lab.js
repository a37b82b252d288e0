// The page: one state, which the address holds, and each part shown from it.
import { addressOf, isPractising, stateOf } from "./model/address.js";
import { watchDeckFile } from "./views/deck-file.js";
import { showDeck, watchDeck } from "./views/deck-view.js";
import { byId, fill, goTo } from "./views/dom.js";
import { showMerge, watchMerge } from "./views/merge-view.js";
import { showOutput, watchOutput } from "./views/output-view.js";
import { showPlant, watchPlant } from "./views/plant-view.js";
import { showPractice, watchPractice } from "./views/practice-view.js";
import { showProgramme } from "./views/programme-view.js";
import { showRisk } from "./views/risk-view.js";
import { noProgress } from "./model/progress.js";
import { riskOf, workOut } from "./model/work.js";
import { showWorksheet, watchWorksheet } from "./views/worksheet.js";

/** @typedef {import("./model/address.js").State} State */

const NO_TABLE = "There is no table yet. Part 1 says why.";
const NO_LOAD = "There is no load yet. Give one in part 1.";
const NOT_EARNED = "This is hidden until you finish part 2, or turn practice mode off.";
const PHONE = matchMedia("(max-width: 52rem)"); // As in the style sheets.

const storedProgress = () => history.state ?? noProgress();
const opening = stateOf(location.hash);
/** @type {import("./model/work.js").Page} */
const page = {
  state: opening,
  work: workOut(opening),
  progress: storedProgress(),
  change,
  visit,
  edit,
};
let addressTimer = 0;
/** @type {EventTarget | null} Where the typing is, whose step of Back has been made already. */
let editedIn = null;

/**
 * Show a part, or else the reason why it is not there.
 * @param {string} id @param {string} reason
 */
function showUnless(id, reason) {
  byId(id).hidden = reason !== "";
  fill(`${id}-waiting`, reason);
  return reason === "";
}

/** @param {boolean} isNewPlant Only then can the cards have changed. */
function show(isNewPlant) {
  const { work, state } = page;
  const risk = work.steps.length > 0 ? riskOf(work.steps, state) : null;
  const noTable = risk ? "" : NO_TABLE;
  const noLoad = Number.isNaN(risk?.load) ? NO_LOAD : "";
  const notEarned = risk && isPractising(state) ? NOT_EARNED : "";
  showPlant(work, state, risk);
  if (showUnless("merge", noTable)) {
    showMerge(work.steps, state);
    showProgramme(work.steps, state);
    showPractice(work.steps, state);
  }
  if (showUnless("risk-parts", noTable || notEarned || noLoad) && risk) showRisk(risk);
  showUnless("output", notEarned);
  if (isNewPlant) {
    showDeck(work);
    showOutput(work, state);
  }
  showWorksheet(work, state);
}

/**
 * Parts above the keypunch come and go with a deck's faults. The card must stay under the hand.
 * @param {boolean} isNewPlant
 */
function showInPlace(isNewPlant) {
  const held = document.activeElement?.closest("#deck .bench, #deck details, #open-deck");
  const top = held?.getBoundingClientRect().top ?? 0;
  show(isNewPlant);
  if (held) scrollBy(0, held.getBoundingClientRect().top - top);
}

/** @param {State} changes */
function change(changes) {
  page.state = { ...page.state, ...changes };
  const isNewPlant = ["units", "deck", "case"].some((key) => key in changes);
  if (isNewPlant) {
    page.work = workOut(page.state);
    page.progress = noProgress();
  }
  showInPlace(isNewPlant);
  keepInAddress();
}

/** Returns whether there is anything to undo. @param {State} changes */
function visit(changes) {
  const address = addressOf({ ...page.state, ...changes });
  const isNew = address !== addressOf(page.state);
  history.scrollRestoration = "manual"; // Back undoes a change, and must not move the page.
  if (isNew) history.pushState(null, "", address);
  editedIn = null;
  change(changes);
  return isNew;
}

/** @param {State} changes @param {EventTarget | null} box */
function edit(changes, box) {
  if (editedIn === box) change(changes);
  else if (visit(changes)) editedIn = box;
}

function keepInAddress() {
  clearTimeout(addressTimer);
  try {
    history.replaceState(page.progress, "", addressOf(page.state));
  } catch {
    addressTimer = setTimeout(keepInAddress, 1000); // Safari refuses many changes in a short time.
  }
}

watchPlant(page);
watchMerge(page);
watchPractice(page);
watchDeck(page);
watchDeckFile(page);
watchOutput(page);
watchWorksheet(page);
for (const ending of ["focusout", "popstate"]) addEventListener(ending, () => (editedIn = null));
addEventListener("hashchange", () => {
  page.state = stateOf(location.hash);
  page.work = workOut(page.state);
  page.progress = storedProgress();
  showInPlace(true);
});
addEventListener("resize", () => {
  if (!byId("risk-parts").hidden) showRisk(riskOf(page.work.steps, page.state));
});
// A link within the page would put its target in the address, in place of the plant.
addEventListener("click", (event) => {
  if (!(event.target instanceof HTMLAnchorElement) || !event.target.hash) return;
  event.preventDefault();
  goTo(event.target.hash.slice(1));
});
const foldOnPhone = () => byId("programme").toggleAttribute("open", !PHONE.matches);
PHONE.addEventListener("change", foldOnPhone);
foldOnPhone();
show(true);
// A link to practice mode is homework, so it opens at the question.
if (isPractising(opening) && page.work.steps.length > 0) goTo(PHONE.matches ? "merge" : "add");
