// What is printed: every step with blanks to fill in, or the same with its answers.
import { fill, html, plain, tableParts, tableRow } from "./dom.js";
import { termsOf } from "./merge-view.js";
import { groupsOfJob } from "./plant.js";
import { riskOf } from "./work.js";

const MOST_ROWS_PRINTED = 3000;

/** @param {import("./work.js").Work} work @param {import("./address.js").State} state @param {boolean} isKey */
export function showWorksheet(work, state, isKey) {
  const { exact: steps, job } = work;
  const title = html(
    "h2",
    {},
    `An outage table, one unit at a time: ${isKey ? "key" : "worksheet"}`,
  );
  if (
    !job ||
    !steps.length ||
    steps.reduce((rows, { out }) => rows + out.length, 0) > MOST_ROWS_PRINTED
  ) {
    return fill(
      "worksheet",
      title,
      html("p", {}, work.problem || "This plant has too many rows to work by hand."),
    );
  }
  /** @param {number} value */
  const answer = (value) =>
    html("span", { class: isKey ? "key" : "blank" }, isKey ? plain(value) : "");
  const tables = steps.map((step, place) => {
    const { size, p, q } = step.unit;
    const rows = step.out.map((_, row) => {
      const cells = [...termsOf(step, row), step.table.chances[row]].map(answer);
      return tableRow({}, [plain(step.table.levels[row]), ...cells]);
    });
    const caption = html(
      "caption",
      {},
      `Step ${place + 1}: add ${plain(size)} MW; p = ${plain(p)}, q = ${plain(q)}`,
    );
    return html(
      "table",
      {},
      caption,
      tableParts(["x", "old P(x)", `old P(x − ${plain(size)})`, "new P(x)"], rows),
    );
  });
  const { levels, chances } = steps[0].old[0];
  const start = levels
    .slice(0, -1)
    .map((level, row) => `P(${plain(level)}) = ${plain(chances[row])}`);
  const plant = groupsOfJob(job, work.index).map((g) => `${g.count} × ${g.mw} MW at ${g.rate}`);
  const { table, capacity, load, reserve, row, lolp } = riskOf(work, state);
  fill(
    "worksheet",
    title,
    html(
      "p",
      {},
      "Name: ",
      html("span", { class: "blank long" }),
      ` Plant, with outage rates: ${plant.join("; ")}.`,
    ),
    html(
      "p",
      {},
      "P(x) is the chance that x MW or more are out. A unit of s MW runs with chance p, and is out with chance q. ",
      html("strong", {}, "New P(x) = p × old P(x) + q × old P(x − s)."),
      " For an x that is not in the old table, take the next larger one. P is 1 at 0 MW or less, and 0 past the last row.",
      ` Start from ${start.join(", ")}.`,
    ),
    html("div", { class: "steps" }, tables),
    html(
      "p",
      {},
      `The load is ${plain(load)} MW. The plant has `,
      answer(capacity),
      " MW, so the reserve is ",
      answer(reserve),
      " MW. Load is lost at ",
      row < table.levels.length - 1 ? answer(table.levels[row]) : "no level of",
      " MW or more. The loss-of-load probability is ",
      answer(lolp),
      ".",
    ),
  );
}
