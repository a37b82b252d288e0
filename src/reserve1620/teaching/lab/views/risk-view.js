// Part 3: the finished table, the reserve, and the loss-of-load probability.
import { drawCurve } from "./curve.js";
import {
  MOST_ROWS_SHOWN,
  byId,
  fill,
  html,
  longTableRows,
  reveal,
  tableParts,
  tableRow,
} from "./dom.js";
import { counted, plain, settled } from "../model/numbers.js";
import { riskInWords } from "./reasons.js";

/** @typedef {import("../model/work.js").Risk} Risk */

const HOURS_A_YEAR = 8760;
const NARROWEST_CURVE = 300; // In pixels. Its labels need that much.

/** @param {Risk} risk */
function whyNotTheReserve({ table, load, reserve, row }) {
  if (reserve < 0) return "The load is more than the whole plant, so every row loses load.";
  const left = `the ${plain(load)} MW that are left still carry the load`;
  const carried = `with just ${plain(reserve)} MW out, ${left}.`;
  if (row > 0 && settled(table.levels[row - 1]) === reserve) {
    return `The row at ${plain(reserve)} MW does not count: ${carried}`;
  }
  return `No set of units adds up to the reserve. A row there would not count: ${carried}`;
}

/** @param {Risk} risk */
function riskRows({ table: { levels, chances }, capacity, row: firstLost }) {
  return longTableRows(levels.length - 1, firstLost, (row) => {
    const isLost = row >= firstLost;
    return tableRow({ class: isLost ? "lost" : "", "aria-current": row === firstLost }, [
      plain(levels[row]),
      plain(chances[row]),
      plain(settled(capacity - levels[row])),
      isLost ? "lost" : "carried",
    ]);
  });
}

/** @param {Risk} risk */
export function showRisk(risk) {
  fill("risk-load", `${plain(risk.load)} MW`);
  fill("worked", riskInWords(risk), html("strong", { id: "lolp" }, plain(risk.lolp)), ".");
  fill("why", whyNotTheReserve(risk));
  fill("hours", plain(HOURS_A_YEAR * risk.lolp, 3));
  fill("risk-table", tableParts(["MW out", "P(that or more)", "MW left", "Load"], riskRows(risk)));
  const rows = risk.table.levels.length - 1;
  byId("long-table").hidden = rows <= MOST_ROWS_SHOWN;
  fill("rows-shown", `${MOST_ROWS_SHOWN} of the table's ${counted(rows, "row")}`);
  reveal("risk-box", '[aria-current="true"]');
  fill("curve", drawCurve(risk, Math.max(byId("curve").clientWidth, NARROWEST_CURVE)));
}
