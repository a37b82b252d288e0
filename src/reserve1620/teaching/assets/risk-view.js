// Part 3: the finished table, the reserve, and the loss-of-load probability.
import { drawCurve } from "./curve.js";
import { byId, fill, html, plain, reveal, rowsRound, tableParts, tableRow } from "./dom.js";
import { settled } from "./work.js";

/** @typedef {ReturnType<typeof import("./work.js").riskOf>} Risk */

/** The working, as a person would say it. @param {Risk} risk */
export function riskInWords({ table, capacity, load, reserve, row }) {
  const spare = `${plain(capacity)} - ${plain(load)} = ${plain(reserve)} MW of reserve`;
  let lost = `load is lost at ${plain(table.levels[row])} MW or more`;
  if (reserve < 0) lost = "load is lost even with every unit running";
  else if (row === table.levels.length - 1) lost = "no outage in the table is larger";
  return `${spare}; ${lost}; the loss-of-load probability is `;
}

/** @param {Risk} risk */
function whyNotTheReserve({ table, load, reserve, row }) {
  if (reserve < 0) return "The load is more than the whole plant, so every row loses load.";
  const carried = `with just ${plain(reserve)} MW out, the ${plain(load)} MW that are left still carry the load.`;
  if (row > 0 && settled(table.levels[row - 1]) === reserve) {
    return `The row at ${plain(reserve)} MW does not count: ${carried}`;
  }
  return `No set of units adds up to the reserve. A row there would not count: ${carried}`;
}

/** @param {Risk} risk */
export function showRisk(risk) {
  const { table, capacity, load, row: first, lolp } = risk;
  fill("risk-load", `${plain(load)} MW`);
  fill("worked", riskInWords(risk), html("strong", { id: "lolp" }, plain(lolp)), ".");
  const hours = Number((8760 * lolp).toPrecision(3)).toLocaleString("en", {
    maximumSignificantDigits: 3,
  });
  fill(
    "why",
    `${whyNotTheReserve(risk)} The first shaded row includes all those below it, so nothing is added up. `,
    `If this load lasted all year, it would be lost for about ${hours} of the 8,760 hours.`,
  );
  const rows = rowsRound(table.levels.length - 1, first).map((row) => {
    const level = table.levels[row];
    const style = row === first ? "lost first" : row > first ? "lost" : "";
    return tableRow({ class: style }, [
      plain(level),
      plain(table.chances[row]),
      plain(settled(capacity - level)),
      row < first ? "carried" : "lost",
    ]);
  });
  fill("risk-table", tableParts(["x (MW out)", "P(x or more)", "MW left", "load"], rows));
  reveal("risk-box", ".first");
  fill("curve", drawCurve(risk, Math.max(byId("curve").clientWidth, 300)));
}
