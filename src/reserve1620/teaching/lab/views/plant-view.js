// Part 1: the rows of the plant, the presets, the load, and the answer or the reason for none.
import { isPractising, withoutPlant } from "../model/address.js";
import { announce, byId, fill, goTo, html, inputById, tableRow } from "./dom.js";
import { given } from "../model/given.js";
import { plantOfSheet } from "../model/numbered-plants.js";
import { plain, withoutCommas } from "../model/numbers.js";
import { groupsOf, groupsOfJob, hasLongStart, textOf } from "../model/plant.js";
import { capacityOf } from "../model/work.js";

/** @typedef {import("../model/address.js").State} State */
/** @typedef {import("../model/plant.js").Group} Group */
/** @typedef {import("../model/work.js").Risk} Risk */
/** @typedef {import("../model/work.js").Work} Work */

const GROUP_COLUMNS = /** @type {const} */ ([
  ["count", "How many"],
  ["mw", "MW each"],
  ["rate", "Outage rate"],
]);
const PRESET_LOADS = { "hand-example": "25", "table-6-9": "159" };
const LONGEST_ODDS = 1e6; // Longer odds than these say less than the probability does.
const DIGIT_WIDTH = 11; // In pixels, with a little to spare.

/** The rows as they stand. Commas would divide the rows in the address. @returns {Group[]} */
function typedGroups() {
  return [...byId("groups").children].map((row) => {
    const inputs = [...row.querySelectorAll("input")];
    const [count, mw, rate] = inputs.map(({ value }) => value.replaceAll(";", ","));
    return { count: withoutCommas(count), mw: withoutCommas(mw), rate: rate.replaceAll(",", ".") };
  });
}

/** @param {Group[]} groups */
function showGroups(groups) {
  const isTyping = byId("groups").contains(document.activeElement);
  if (isTyping && textOf(typedGroups()) === textOf(groups)) return;
  const rows = groups.map((group, place) => {
    const cells = GROUP_COLUMNS.map(([key, heading]) =>
      html("input", {
        value: group[key],
        inputmode: "decimal",
        autocomplete: "off",
        "aria-label": `${heading}, row ${place + 1}`,
      }),
    );
    const remove = html("button", { type: "button", "aria-label": `Remove row ${place + 1}` }, "×");
    remove.disabled = groups.length < 2;
    return tableRow({}, [...cells, remove]);
  });
  fill("groups", rows);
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
  if (risk) return Number.isNaN(risk.load) ? ["Give the load as a number of MW, such as 140."] : [];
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
  inputById("student").value = risk ? (state.sheet ?? "") : "";

  announce("problem", problemOf(work, state, risk));
  announce("answer", risk ? answerOf(risk, state) : []);
  if (!risk) return;
  const { capacity, load } = risk;
  inputById("load").value = state.load ?? String(load);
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

  byId("groups").addEventListener("input", () => page.edit(withGroups(typedGroups())));
  byId("groups").addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    const place = [...byId("groups").children].findIndex((row) => row.contains(target));
    byId("add-group").focus();
    page.visit(withGroups(typedGroups().toSpliced(place, 1)));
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
  byId("own-plant").addEventListener("submit", (event) => {
    event.preventDefault();
    pick(plantOfSheet(inputById("student").valueAsNumber));
  });
  for (const id of ["load", "load-slider", "risk-slider"]) {
    byId(id).addEventListener("input", () => page.change({ load: inputById(id).value }));
  }
  byId("case").addEventListener("change", () => page.change({ case: inputById("case").value }));
}
