// Part 2: one unit is added, and each row of the new table is told in words.
import {
  byId,
  fill,
  html,
  inputById,
  plain,
  reveal,
  rowsRound,
  tableParts,
  tableRow,
} from "./dom.js";
import { placeOf, settled } from "./work.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./machine.js").Step} Step */
/** @typedef {import("./dom.js").Child} Child */

/** @param {Child[]} words */
const ifRunning = (...words) => html("span", { class: "running" }, words);
/** @param {Child[]} words */
const ifOut = (...words) => html("span", { class: "out" }, words);

/** The step and the row that are shown, from 0. @param {Step[]} steps @param {State} state */
export function shownOf(steps, state) {
  const step = placeOf(state.step, steps.length, 0);
  return { step, row: placeOf(state.row, steps[step].out.length, 1) };
}

/** @param {number} wanted @param {import("./machine.js").Table} old @param {number} row */
function atLeast(wanted, { levels, chances }, row) {
  const means =
    settled(levels[row]) === settled(wanted) ? "" : `, which means ${plain(levels[row])}`;
  return `lose at least ${plain(wanted)}${means} (${plain(chances[row])})`;
}

/** Why a row has its probability. @param {Step} step @param {number} row @returns {Child[]} */
function inWords({ unit: { size, p, q }, old, table, running, out }, row) {
  const level = settled(table.levels[row]);
  const rest = settled(level - size);
  const head = `${plain(level)} MW or more are out`;
  if (level <= 0) return [`${head} whatever happens, so the first row is certain.`];
  if (old[0].levels.length <= 2 && running[row] < 0) {
    return [
      `${head} only `,
      ifOut(`if the new unit is out (${plain(q)})`),
      ": there is no other yet.",
    ];
  }
  if (running[row] < 0) {
    const others =
      rest <= 0
        ? ", whatever the old ones do"
        : ` and the old ones ${atLeast(rest, old[1], out[row])}`;
    return [
      `${head} only `,
      ifOut(`if the new unit is out (${plain(q)})${others}`),
      p ? ": by themselves they cannot lose so much." : ".",
    ];
  }
  const others = rest <= 0 ? ", whatever they do" : ` and they ${atLeast(rest, old[1], out[row])}`;
  return [
    `${head} `,
    ifRunning(
      `if the new unit runs (${plain(p)}) and the old ones ${atLeast(level, old[0], running[row])}`,
    ),
    "; or ",
    ifOut(`if it is out (${plain(q)})${others}`),
    ".",
  ];
}

/** The two old probabilities that a row is made from. @param {Step} step @param {number} row */
export const termsOf = ({ old, running, out }, row) => [
  running[row] < 0 ? 0 : old[0].chances[running[row]],
  old[1].chances[out[row]],
];

/** @param {Step} step @param {number} row @param {boolean} isChosen */
function newRow(step, row, isChosen) {
  const [runs, isOut] = termsOf(step, row).map(plain);
  const sum = html(
    "span",
    { class: "sum" },
    ifRunning(`${plain(step.unit.p)} × ${runs}`),
    " + ",
    ifOut(`${plain(step.unit.q)} × ${isOut}`),
    " = ",
    html("strong", {}, plain(step.table.chances[row])),
  );
  const cells = [
    plain(step.table.levels[row]),
    [sum, html("span", { class: "words" }, inWords(step, row))],
  ];
  return tableRow({ "data-row": row + 1, "aria-current": isChosen }, cells);
}

/** @param {Step} step @param {number} chosen */
function oldRows({ old: [{ levels, chances }], running, out }, chosen) {
  return rowsRound(levels.length - 1, out[chosen]).map((row) => {
    const uses = [];
    if (row === running[chosen]) uses.push(ifRunning("runs"));
    if (row === out[chosen]) uses.push(ifOut("out"));
    return tableRow({ class: uses.length ? "used" : "" }, [
      plain(levels[row]),
      plain(chances[row]),
      uses,
    ]);
  });
}

/** @param {Step[]} steps @param {State} state */
export function showMerge(steps, state) {
  const { step: place, row } = shownOf(steps, state);
  const step = steps[place];
  const { size, p, q } = step.unit;
  Object.assign(inputById("step"), { max: steps.length, value: place + 1 });
  const hasStart = place === 0 && step.old[0].levels.length > 2;
  fill(
    "position",
    `Step ${place + 1} of ${steps.length}: add a unit of `,
    html("strong", {}, `${plain(size)} MW`),
    ". It ",
    ifRunning(`runs with p = ${plain(p)}`),
    " and ",
    ifOut(`is out with q = ${plain(q)}`),
    ".",
    hasStart ? " The deck gives the old table ready made." : "",
  );
  fill("old-table", tableParts(["x (MW)", "P(x)", "used if"], oldRows(step, row)));
  const rows = rowsRound(step.out.length, row).map((n) => newRow(step, n, n === row));
  fill("new-table", tableParts(["x (MW)", "new P(x), and why"], rows));
  fill("row-count", step.out.length ? `Row ${row + 1} of ${step.out.length}` : "No rows");
  reveal("new-box", '[aria-current="true"]');
  reveal("old-box", ".used");
}

/** @param {import("./work.js").Change} change @param {() => [Step[], State]} now */
export function watchMerge(change, now) {
  /** Move by some rows, running on into the next step or the last. @param {number} rows */
  function moveRow(rows) {
    const [steps, state] = now();
    let { step, row } = shownOf(steps, state);
    row += rows;
    if (row >= steps[step].out.length && step + 1 < steps.length) [step, row] = [step + 1, 0];
    if (row < 0 && step > 0) [step, row] = [step - 1, steps[step - 1].out.length - 1];
    change({
      step: String(step + 1),
      row: String(placeOf(String(row + 1), steps[step].out.length, 0) + 1),
    });
  }
  /** @param {number} units */
  function moveStep(units) {
    const [steps, state] = now();
    const step = placeOf(String(shownOf(steps, state).step + 1 + units), steps.length, 0);
    change({ step: String(step + 1), row: undefined });
  }
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowDown: () => moveRow(1),
    ArrowUp: () => moveRow(-1),
    ArrowRight: () => moveStep(1),
    ArrowLeft: () => moveStep(-1),
  };
  byId("next-row").addEventListener("click", keys.ArrowDown);
  byId("previous-row").addEventListener("click", keys.ArrowUp);
  byId("step").addEventListener("input", () =>
    change({ step: inputById("step").value, row: undefined }),
  );
  byId("new-table").addEventListener("click", ({ target }) => {
    const row = target instanceof Element && target.closest("[data-row]")?.getAttribute("data-row");
    if (row) change({ row });
  });
  byId("merge").addEventListener("keydown", (event) => {
    const isOwn = event.target === byId("step") || event.altKey || event.ctrlKey || event.metaKey;
    if (isOwn || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
}
