// Part 1: the rows of the plant, the presets and the load.
import { byId, fill, given, html, inputById, plain, tableRow } from "./dom.js";
import { valueOf } from "./machine.js";
import { groupsOf, groupsOfJob, randomPlant, textOf } from "./plant.js";
import { riskOf } from "./work.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./plant.js").Group} Group */
/** @typedef {import("./work.js").Work} Work */

const COLUMNS = /** @type {const} */ ([
  ["count", "How many"],
  ["mw", "MW each"],
  ["rate", "Outage rate"],
]);
const NEW_PLANT = {
  units: undefined,
  deck: undefined,
  case: undefined,
  step: undefined,
  row: undefined,
  only: undefined,
};

/** @returns {Group[]} */
function typedGroups() {
  return [...byId("groups").children].map((row) => {
    // A decimal comma would divide the rows in the address.
    const [count, mw, rate] = [...row.querySelectorAll("input")].map(({ value }) =>
      value.replace(/[,;]/g, "."),
    );
    return { count, mw, rate };
  });
}

/** @param {Group[]} groups */
function showGroups(groups) {
  const rows = groups.map((group, place) => {
    const cells = COLUMNS.map(([key, heading]) =>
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

/** @param {import("./work.js").Change} change */
export function watchPlant(change) {
  /** @param {Group[]} groups */
  const setPlant = (groups) => change({ ...NEW_PLANT, units: textOf(groups) });
  byId("groups").addEventListener("input", () => setPlant(typedGroups()));
  byId("groups").addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    const place = [...byId("groups").children].findIndex((row) => row.contains(target));
    const kept = typedGroups().filter((_, row) => row !== place);
    byId("add-group").focus();
    setPlant(kept);
  });
  byId("add-group").addEventListener("click", () => {
    const groups = typedGroups();
    setPlant([...groups, { count: "1", mw: "20", rate: groups.at(-1)?.rate ?? ".02" }]);
  });
  for (const [name, load] of [
    ["hand-example", "25"],
    ["table-6-9", "159"],
  ]) {
    byId(name).addEventListener("click", () =>
      change({ ...NEW_PLANT, deck: given.decks[name], load }),
    );
  }
  byId("own-plant").addEventListener("submit", (event) => {
    event.preventDefault();
    change({ ...NEW_PLANT, ...randomPlant(Number(inputById("student").value)) });
  });
  for (const id of ["load", "load-slider", "risk-slider"]) {
    byId(id).addEventListener("input", () => change({ load: inputById(id).value }));
  }
  byId("case").addEventListener("change", () => change({ case: inputById("case").value }));
}

/** @param {Work} work @param {State} state */
export function showPlant(work, state) {
  const { job } = work;
  const isTyping = byId("groups").contains(document.activeElement);
  if (state.deck === undefined && !(isTyping && textOf(typedGroups()) === state.units)) {
    showGroups(groupsOf(state.units ?? ""));
  } else if (state.deck !== undefined) {
    showGroups(job ? groupsOfJob(job, work.index) : []);
  }
  const cases = (job?.cases ?? []).map(([{ q }], index) =>
    html("option", { value: index + 1 }, `${index + 1}: outage rate ${plain(valueOf(q))}`),
  );
  fill("case", cases);
  inputById("case").value = String(work.index + 1);
  byId("cases").hidden = cases.length < 2;
  byId("long-start").hidden = (job?.start[0].levels.length ?? 0) <= 3;
  fill("problem", work.problem);
  if (work.problem) fill("answer");
  else showLoad(work, state);
}

/** @param {Work} work @param {State} state */
function showLoad(work, state) {
  const { capacity, load, reserve, lolp } = riskOf(work, state);
  if (document.activeElement !== byId("load")) inputById("load").value = state.load ?? String(load);
  for (const id of ["load-slider", "risk-slider"]) {
    Object.assign(inputById(id), {
      max: capacity,
      step: capacity < 20 ? 0.1 : 1,
      value: load || 0,
    });
  }
  if (Number.isNaN(load)) {
    fill("problem", "Give the load as a number of MW, such as 140.");
    fill("answer");
    return;
  }
  const odds =
    lolp > 0 && lolp < 0.5
      ? `, or about 1 in ${Number((1 / lolp).toPrecision(2)).toLocaleString("en")}`
      : "";
  fill(
    "answer",
    `The plant has ${plain(capacity)} MW, which is ${plain(Math.abs(reserve))} MW `,
    `${reserve < 0 ? "less" : "more"} than the load. The chance that it falls short is `,
    html("strong", {}, plain(lolp)),
    `${odds}. Parts 2 and 3 show why.`,
  );
}
