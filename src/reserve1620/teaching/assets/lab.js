// The page: one state, which the address holds, and each part shown from it.
import { addressOf, stateOf } from "./address.js";
import { showDeck, watchDeck } from "./deck-view.js";
import { byId, fill } from "./dom.js";
import { showMerge, watchMerge } from "./merge-view.js";
import { showOutput, watchOutput } from "./output-view.js";
import { showPlant, watchPlant } from "./plant-view.js";
import { showRisk } from "./risk-view.js";
import { riskOf, workOut } from "./work.js";
import { showWorksheet } from "./worksheet.js";

/** @typedef {import("./address.js").State} State */

let state = stateOf(location.hash);
let work = workOut(state);
let isKey = false;
let addressTimer = 0;

function show() {
  showPlant(work, state);
  showDeck(work);
  const risk = work.problem ? null : riskOf(work, state);
  for (const id of ["merge", "output"]) byId(id).hidden = !risk;
  byId("risk-parts").hidden = !risk || Number.isNaN(risk.load);
  for (const waiting of document.querySelectorAll(".waiting"))
    waiting.toggleAttribute("hidden", Boolean(risk));
  if (byId("cards").textContent !== work.cards) fill("cards", work.cards);
  fill("copied");
  if (risk) {
    showMerge(work.exact, state);
    showOutput(work, state);
    if (!Number.isNaN(risk.load)) showRisk(risk);
  }
  showWorksheet(work, state, isKey);
}

/** @type {import("./work.js").Change} */
function change(changes) {
  state = { ...state, ...changes };
  if (["units", "deck", "case"].some((key) => key in changes)) work = workOut(state);
  show();
  keepInAddress();
}

function keepInAddress() {
  clearTimeout(addressTimer);
  try {
    history.replaceState(null, "", addressOf(state));
  } catch {
    addressTimer = setTimeout(keepInAddress, 1000); // Safari refuses many changes in a short time.
  }
}

watchPlant(change);
watchMerge(change, () => [work.exact, state]);
watchDeck(change, () => work);
watchOutput(() => work);
addEventListener("hashchange", () => {
  state = stateOf(location.hash);
  work = workOut(state);
  show();
});
addEventListener(
  "resize",
  () => work.problem || byId("risk-parts").hidden || showRisk(riskOf(work, state)),
);
// A link within the page would put its target in the address, in place of the plant.
for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    byId(link.getAttribute("href")?.slice(1) ?? "").scrollIntoView();
  });
}
for (const id of ["print-worksheet", "print-key"]) {
  byId(id).addEventListener("click", () => {
    isKey = id === "print-key";
    showWorksheet(work, state, isKey);
    print();
  });
}
show();
