// Part 1: the rows of the plant, the presets, the load, and the answer or the reason for none.
import { isPractising, studentOf, withoutPlant } from "../model/address.js";
import {
  announce,
  byId,
  fill,
  goTo,
  html,
  inputById,
  keepChildren,
  showInBox,
  tableRow,
  watchNumberForm,
} from "./dom.js";
import { given } from "../model/given.js";
import { plantOfSheet } from "../model/numbered-plants.js";
import { plain } from "../model/numbers.js";
import { groupsOf, groupsOfJob, hasLongStart, textOf } from "../model/plant.js";
import { askAgain, readTyped } from "../model/typed.js";
import { capacityOf } from "../model/work.js";

/** @typedef {import("../model/address.js").State} State */
/** @typedef {import("../model/plant.js").Group} Group */
/** @typedef {import("../model/work.js").Risk} Risk */
/** @typedef {import("../model/work.js").Work} Work */

const GROUP_COLUMNS = /** @type {const} */ ([
  ["count", "How many", "numeric"],
  ["mw", "MW each", "decimal"],
  ["rate", "Outage rate", "text"], // A phone's number pad has no % and no e.
]);
const LAST_STUDENT = 999_999_999;
const PRESET_LOADS = { "hand-example": "25", "table-6-9": "159" };
const LONGEST_ODDS = 1e6; // Longer odds than these say less than the probability does.
const DIGIT_WIDTH = 11; // In pixels, with a little to spare.

/** The rows as they stand. @returns {Group[]} */
function typedGroups() {
  return [...byId("groups").children].map((row) => {
    const [count, mw, rate] = [...row.querySelectorAll("input")].map(({ value }) => value);
    return { count, mw, rate };
  });
}

/** @param {number} number */
function emptyGroupRow(number) {
  const boxes = GROUP_COLUMNS.map(([, heading, inputmode]) =>
    html("input", { inputmode, autocomplete: "off", "aria-label": `${heading}, row ${number}` }),
  );
  const remove = html("button", { type: "button", "aria-label": `Remove row ${number}` }, "×");
  return tableRow({}, [...boxes, remove]);
}

/** @param {Group[]} groups */
function showGroups(groups) {
  keepChildren("groups", groups.length, emptyGroupRow);
  const texts = groups.flatMap((group) => GROUP_COLUMNS.map(([key]) => group[key]));
  const rows = byId("groups");
  rows.querySelectorAll("input").forEach((box, place) => showInBox(box, texts[place]));
  for (const remove of rows.querySelectorAll("button")) remove.disabled = groups.length < 2;
}

/**
 * The units end to end, drawn to scale over the load's slider.
 * @param {Work} work @param {Risk} risk
 */
function showBar({ steps }, { capacity, load }) {
  const added = steps.map(({ unit }) => unit.size);
  const sizes = [capacityOf(steps, 0), ...added].filter((size) => size > 0);
  const blocks = sizes.map((size) => {
    const [share, name] = [size / capacity, plain(size)];
    const hasRoom = share * byId("bar").clientWidth > DIGIT_WIDTH * name.length;
    return html("span", { style: `flex: ${share}` }, hasRoom ? name : "");
  });
  fill("bar", blocks);
  byId("bar").style.setProperty("--load", `${100 * Math.min(load / capacity || 0, 1)}%`);
}

/** @param {Risk} risk @param {State} state */
function answerOf({ capacity, load, reserve, lolp }, state) {
  if (Number.isNaN(load)) return [];
  const term = html("dfn", {}, "loss-of-load probability");
  const means = " (LOLP), or risk, is the chance that the running units cannot carry the load.";
  const meaning = html("p", {}, "The ", term, means);
  if (isPractising(state))
    return [meaning, html("p", {}, "In practice mode, you find it in part 2.")];
  const hasOdds = lolp >= 1 / LONGEST_ODDS && lolp < 0.5;
  const odds = hasOdds ? ` about 1 in ${Number(plain(1 / lolp, 2)).toLocaleString("en")}` : "";
  const margin = `${plain(Math.abs(reserve))} MW ${reserve < 0 ? "less" : "more"}`;
  return [
    meaning,
    html("p", { class: "headline" }, html("strong", {}, plain(lolp)), odds),
    html("p", {}, `The plant has ${plain(capacity)} MW, which is ${margin} than the load.`),
  ];
}

/**
 * Why there is no answer, if there is none.
 * @param {Work} work @param {State} state @param {Risk | null} risk
 */
function problemOf({ problems: [first, ...others], mended }, state, risk) {
  if (risk) return Number.isNaN(risk.load) ? [askAgain(state.load ?? "", "load")] : [];
  if (state.deck === undefined) return [first];
  const more = others.length > 0 ? `That is the first of ${others.length + 1} faults. ` : "";
  const remedy = mended
    ? [html("button", { type: "button" }, "Take such lines out")]
    : [more, html("a", { href: "#deck" }, "Mend the cards"), ", or pick a plant below."];
  return [
    html("p", {}, html("strong", {}, "This deck has a fault, so no risk is shown. "), first),
    html("p", {}, remedy),
  ];
}

/** @param {Work} work @param {State} state @param {Risk | null} risk */
export function showPlant(work, state, risk) {
  const { job, cases, index } = work;
  byId("editor").hidden = state.deck !== undefined && !risk;
  byId("demand").hidden = !risk;
  if (state.deck === undefined) showGroups(groupsOf(state.units ?? ""));
  else showGroups(job && risk ? groupsOfJob(job, index) : []);
  byId("long-start").hidden = !job || !hasLongStart(job);
  byId("only").hidden = !job || cases[index].length === job.cases[index].length;
  const options = cases.map(([{ q }], n) => html("option", { value: n + 1 }, plain(q)));
  fill("case", options);
  inputById("case").value = String(index + 1);
  byId("cases").hidden = cases.length < 2;
  const [box, student] = [inputById("student"), studentOf(state)];
  if (String(readTyped(box.value, "count")) !== student) box.value = student;
  box.setCustomValidity("");

  announce("problem", problemOf(work, state, risk));
  announce("answer", risk ? answerOf(risk, state) : []);
  if (!risk) return;
  const { capacity, load } = risk;
  showInBox(inputById("load"), state.load ?? String(load));
  for (const id of ["load-slider", "risk-slider"]) {
    const step = capacity < 20 ? 0.1 : 1;
    Object.assign(inputById(id), { max: capacity, step, value: load || 0 });
  }
  showBar(work, risk);
}

/** @param {import("../model/work.js").Page} page */
export function watchPlant(page) {
  /** @param {Group[]} groups */
  const withGroups = (groups) => ({ ...withoutPlant(page.state), units: textOf(groups) });
  /** @param {State} preset */
  const pick = (preset) => page.visit({ ...withoutPlant(page.state), ...preset });

  byId("groups").addEventListener("input", ({ target }) => {
    page.edit(withGroups(typedGroups()), target);
  });
  byId("groups").addEventListener("click", ({ target, detail: clicks }) => {
    // The second click of a double click lands on the row that has moved up.
    if (!(target instanceof HTMLButtonElement) || clicks > 1) return;
    const removed = [...byId("groups").children].findIndex((row) => row.contains(target));
    byId("add-group").focus();
    page.visit(withGroups(typedGroups().filter((_, place) => place !== removed)));
  });
  byId("add-group").addEventListener("click", () => {
    const groups = typedGroups();
    const added = { count: "1", mw: "20", rate: groups.at(-1)?.rate || ".02" };
    page.visit(withGroups([...groups, added]));
  });
  byId("problem").addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    page.visit({ deck: page.work.mended });
    goTo("plant");
  });
  for (const [name, load] of Object.entries(PRESET_LOADS)) {
    byId(name).addEventListener("click", () => pick({ deck: given.decks[name], load }));
  }
  watchNumberForm("student", LAST_STUDENT, (number) => pick(plantOfSheet(number)));
  for (const box of ["load", "load-slider", "risk-slider"].map(inputById)) {
    box.addEventListener("input", () => page.edit({ load: box.value }, box));
  }
  byId("case").addEventListener("change", () => page.visit({ case: inputById("case").value }));
}
