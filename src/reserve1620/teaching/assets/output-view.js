// Part 4, the way out: the digits that are dropped, and the cards beside the exact values.
import { byId, fill, given, html, plain, rowsRound, tableParts, tableRow } from "./dom.js";
import { IBM_1620, exponentOf, mantissaOf, punched, valueOf } from "./machine.js";
import { shownOf, termsOf } from "./merge-view.js";
import { settled } from "./work.js";

/** @typedef {import("./work.js").Work} Work */
/** @typedef {import("./dom.js").Child} Child */

/** A word, with the digits of the true result that it has lost. @param {number} word @param {bigint} digits */
function withDropped(word, digits) {
  const [kept, power] = punched(word).split("E");
  const all = String(digits);
  const lost = kept.endsWith(all.slice(0, 8)) ? all.slice(8).replace(/0+$/, "") : "";
  return [kept, lost ? html("del", {}, lost) : "", `E${power}`];
}

/** The working of one row. @param {import("./machine.js").Step} step @param {number} row */
function droppedDigits(step, row) {
  const terms = termsOf(step, row);
  const rates = [step.unit.p, step.unit.q];
  const products = rates.map((rate, n) => IBM_1620.multiply(rate, terms[n]));
  const least = Math.min(...products.map(exponentOf));
  const sum = products.reduce(
    (total, word) => total + BigInt(mantissaOf(word)) * 10n ** BigInt(exponentOf(word) - least),
    0n,
  );
  /** @type {Child[][]} */
  const lines = rates.map((rate, n) => [
    `${plain(valueOf(rate))} × ${punched(terms[n])} = `,
    ...withDropped(products[n], BigInt(mantissaOf(rate)) * BigInt(mantissaOf(terms[n]))),
  ]);
  return [...lines, ["their sum, CP = ", ...withDropped(step.table.chances[row], sum)]];
}

/** The row that is shown in part 2; or if it drops nothing, the first that does. @param {Work} work @param {import("./address.js").State} state */
function showDropped({ machine }, state) {
  const shown = shownOf(machine, state);
  /** @param {{step: number, row: number}} place */
  const drops = ({ step, row }) =>
    row < machine[step].out.length &&
    droppedDigits(machine[step], row)
      .flat()
      .some((part) => part instanceof Node);
  const early = machine.flatMap(({ out }, step) =>
    out.slice(0, 12).map((_, row) => ({ step, row })),
  );
  const found = [shown, ...early].find(drops);
  const { step, row } = found ?? shown;
  if (row >= machine[step].out.length) return fill("dropped");
  const where = `Step ${step + 1}, row ${row + 1}`;
  const caption = found
    ? `${where} loses the digits that are struck out:`
    : `${where} loses nothing. Add units, or try Table 6-9.`;
  fill(
    "dropped",
    html("p", {}, caption),
    droppedDigits(machine[step], row).map((line) => html("p", { class: "sum" }, line)),
  );
}

/** A double in the machine's form, to twelve digits. @param {number} value */
function twelveDigits(value) {
  const [digits, power] = Math.abs(value).toExponential(11).split("e");
  const exponent = value ? Number(power) + 1 : -99;
  return `${value < 0 ? "-" : ""}.${digits.replace(".", "")}E${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** @param {string} text @param {string} other @returns {Child[]} */
const marked = (text, other) => [...text].map((c, n) => (c === other[n] ? c : html("mark", {}, c)));

/** Underlined from the first digit that is not exact. @param {string} machine @param {string} exact @returns {Child[]} */
function underlined(machine, exact) {
  const [digits, power] = machine.split("E");
  const from = [...digits].findIndex((digit, n) => digit !== exact[n] || !exact.endsWith(power));
  return from < 0
    ? [machine]
    : [digits.slice(0, from), html("u", {}, digits.slice(from)), `E${power}`];
}

/** @param {string[] | null | undefined} slip @param {string} machine @returns {Child[]} */
function printedCell(slip, machine) {
  if (slip === null) return ["not printed"];
  if (slip === undefined) return [machine];
  return [...marked(slip[0], machine), html("strong", {}, ` ≠ ${slip.slice(1).join(", ")}`)];
}

/** @param {Work} work @param {import("./address.js").State} state */
export function showOutput(work, state) {
  showDropped(work, state);
  const { table } = work.machine[work.machine.length - 1];
  const truth = work.exact[work.exact.length - 1].table;
  const levels = truth.levels.slice(0, -1).map(settled);
  const print = given.prints.find(({ deck }) => deck === work.text);
  const rows = rowsRound(table.levels.length - 1, shownOf(work.machine, state).row).map((row) => {
    const level = valueOf(table.levels[row]);
    const place = levels.findIndex((other) => other >= level);
    const [machine, exact] = [punched(table.chances[row]), twelveDigits(truth.chances[place] ?? 0)];
    const printed = print
      ? [printedCell(print.slips[`${work.index + 1} ${row + 1}`], machine)]
      : [];
    return tableRow({}, [
      String(row + 1),
      plain(level),
      underlined(machine, exact),
      ...printed,
      exact,
    ]);
  });
  const headings = [
    "M",
    "CO",
    "CP, by the 1620",
    ...(print ? [`CP, in ${print.name}`] : []),
    "CP, exact",
  ];
  fill("final-table", tableParts(headings, rows));
  byId("print-note").hidden = !print;
  byId("no-print").hidden = Boolean(print);
}

/** @param {() => Work} now */
export function watchOutput(now) {
  byId("copy").addEventListener("click", () => {
    getSelection()?.selectAllChildren(byId("cards"));
    navigator.clipboard?.writeText(now().cards).then(
      () => fill("copied", "Copied."),
      () => fill("copied", "The cards are selected: copy them from the menu or the keyboard."),
    );
  });
  for (const [id, name] of [
    ["save-cards", "plant.cards"],
    ["save-deck", "plant.deck"],
  ]) {
    byId(id).addEventListener("click", () => {
      const text = id === "save-cards" ? now().cards : (now().text ?? "");
      const href = `data:text/plain;charset=utf-8,${encodeURIComponent(text.toWellFormed())}`;
      html("a", { href, download: name }).click();
    });
  }
}
