// Stepping through the merge, and the final table.
const at = { case: 0, step: 0, row: 0 };
const WINDOW = 5;
const theCase = () => data.cases[at.case];
const theStep = () => theCase().steps[at.step];

// ".1234[56]" becomes .1234 with 56 struck out.
const worked = (text) => text.split(/[[\]]/).map((part, n) => (n % 2 ? html("del", { title: "dropped" }, part) : part));
const kept = (text) => text.replace(/\[.*\]/, "");

function showRows(id, caption, headings, count, cursor, cells) {
  const first = Math.max(0, Math.min(cursor - 2, count - WINDOW));
  const near = Math.max(0, Math.min(cursor - 1, count - 3));
  const rows = Array.from({ length: WINDOW }, (_, n) => first + n).map((row) => html("tr",
    { ...(row === cursor && { "aria-current": true }), class: row < near || row > near + 2 ? "far" : "" },
    [row === cursor ? "\u25ba" : "", ...(row < count ? cells(row) : ["", "", ""])].map((cell) => html("td", {}, cell))));
  byId(id).replaceChildren(html("caption", {}, caption),
    html("tr", {}, ["", ...headings].map((heading) => html("th", { scope: "col" }, heading))), ...rows);
}

function showWorking(step, [move, i, j, gap, level, , sum]) {
  const { p, q } = theCase();
  const [b, chanceOut, shifted, productOut] = step.out[j];
  const lines = [];
  const line = (id, term, ...parts) => lines.push(html("dt", {}, term), html("dd", { id }, ...parts));
  if (i === null) {
    line("comparison", "Compare", "The in-service table has ended.");
    line("verdict", "So", "CO = b + s = ", worked(shifted), "; the out cursor moves on.");
    line("in-service-product", "In service", "nothing");
  } else {
    const [a, chance, , product] = step.inService[i];
    const movers = ["the in-service cursor moves", "both cursors move", "the out cursor moves"][move + 1];
    line("comparison", "Compare the levels: (a \u2212 b) \u2212 size", `(${a} - ${b}) - ${step.size} = ${gap}`);
    line("verdict", ["Negative, so", "Zero, so", "Positive, so"][move + 1], `CO = ${level}; ${movers} on.`);
    line("in-service-product", "In service", `${p} x ${chance} = `, worked(product));
  }
  line("out-product", "Out", `${q} x ${chanceOut} = `, worked(productOut));
  line("sum", "Their sum", i === null ? "CP = " : `CP = ${kept(step.inService[i][3])} + ${kept(productOut)} = `, worked(sum));
  byId("working").replaceChildren(...lines);
}

function showMerge() {
  const step = theStep(), row = step.rows[at.row], { number, p, q, steps } = theCase();
  const [, i, j] = row, card = row[7];
  byId("position").textContent =
    `Case L=${number}. Adding unit K=${step.unit}, of ${step.size} MW. Row M=${at.row + 1} of ${step.rows.length}.`;
  const oldCells = (rows, level) => (n) =>
    (n === rows.length - 1 ? ["end", "0", "0"] : [level(rows[n]), rows[n][1], worked(rows[n][3])]);
  const ended = Math.max(0, step.inService.findIndex((old) => kept(old[3]) === "0"));
  showRows("in-service", `Unit in service (${p})`, ["a (MW)", "old CP", `x ${p}`],
    step.inService.length, i ?? ended, oldCells(step.inService, (old) => old[0]));
  showRows("out", `Unit out (${q}): levels rise by ${step.size}`, ["b \u2192 MW", "old CP", `x ${q}`],
    step.out.length, j, oldCells(step.out, (old) => `${old[0]}\u2192${kept(old[2])}`));
  showRows("merged", "New table", ["M", "CO (MW)", "CP"], at.row + 1, at.row,
    (n) => [`${n + 1}`, step.rows[n][4], step.rows[n][5]]);
  showWorking(step, row);

  byId("punched").replaceChildren(drawCard(card, card));
  byId("punched-note").replaceChildren(html("code", { id: "card-text" }, card), html("br", {}),
    step.last ? "The card that the machine punches for this row." : "This row's card. The 1966 run punched only after the last unit.");
  const curve = (rows) => rows.map((made) => [made[4], made[5]]);
  byId("curve").replaceChildren(drawCurve(step.out.map((old) => old.slice(0, 2)),
    curve(step.rows.slice(0, at.row + 1)), curve(steps.at(-1).rows)));

  const isFirstStep = at.step === 0, isLastStep = at.step === steps.length - 1;
  const isAtStart = isFirstStep && at.row === 0, isAtEnd = isLastStep && at.row === step.rows.length - 1;
  for (const way of ["unit", "row"]) {
    byId(`previous-${way}`).setAttribute("aria-disabled", isAtStart);
    byId(`next-${way}`).setAttribute("aria-disabled", isAtEnd);
  }
}

const marked = (text, other) =>
  [...text].map((character, n) => (character === other[n] ? character : html("mark", {}, character)));

function underlined(machine, exact) {
  const [digits, power] = machine.split("E"), [exactDigits, exactPower] = exact.split("E");
  const from = [...digits].findIndex((digit, n) => power !== exactPower || digit !== exactDigits[n]);
  return from < 0 ? [machine] : [digits.slice(0, from), html("u", {}, digits.slice(from)), `E${power}`];
}

function printedCell(printed, machine) {
  if (!printed) return "not printed";
  const sign = printed.differs.length ? [html("strong", {}, ` \u2260 ${printed.others}`)] : [];
  return [...marked(printed.value, machine), ...sign];
}

function showFinal() {
  const { number, steps, final } = theCase();
  const slips = final.filter((row) => row.printed?.differs.length).length;
  byId("final-note").textContent = `Case L=${number}, after unit K=${steps.at(-1).unit}. ` +
    "The machine's digits are underlined from where they leave the exact value, which is worked in doubles." +
    (data.against ? ` Rows of ${data.against} that differ from the machine's are marked \u2260: ${slips} of ${final.length}.` : "");
  const headings = ["M", "CO (MW)", "CP, IBM 1620", ...(data.against ? ["CP, printed"] : []), "CP, exact"];
  const rows = final.map(({ level, machine, exact, printed }, n) => {
    const cells = [`${n + 1}`, level, underlined(machine, exact), ...(data.against ? [printedCell(printed, machine)] : []), exact];
    return html("tr", {}, cells.map((cell) => html("td", {}, cell)));
  });
  byId("final-table").replaceChildren(
    html("thead", {}, html("tr", {}, headings.map((heading) => html("th", { scope: "col" }, heading)))),
    html("tbody", {}, rows));
}

const lastRow = () => theStep().rows.length - 1;
const hasNextStep = () => at.step < theCase().steps.length - 1;
const moves = {
  "next-row"() {
    if (at.row < lastRow()) at.row += 1;
    else if (hasNextStep()) moves["next-unit"]();
  },
  "previous-row"() {
    if (at.row > 0) at.row -= 1;
    else if (at.step > 0) { at.step -= 1; at.row = lastRow(); }
  },
  "next-unit"() {
    if (hasNextStep()) { at.step += 1; at.row = 0; } else at.row = lastRow();
  },
  "previous-unit"() {
    at.step = Math.max(0, at.step - 1);
    at.row = 0;
  },
};
const KEYS = { ArrowRight: "next-row", ArrowLeft: "previous-row", ArrowDown: "next-unit", ArrowUp: "previous-unit" };

for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", () => { move(); showMerge(); });
document.addEventListener("keydown", (event) => {
  const move = KEYS[event.key], { top, bottom } = byId("merge").getBoundingClientRect();
  if (!move || event.altKey || event.ctrlKey || event.metaKey || event.target.closest("select, .scroll")) return;
  // Away from the merge, up and down scroll as usual, and left and right lead back to it.
  const isInView = top < innerHeight / 2 && bottom > innerHeight / 2;
  if (!isInView && move.endsWith("unit") && !event.target.closest("#merge")) return;
  if (!isInView) byId("merge").scrollIntoView();
  event.preventDefault();
  byId(move).click();
});
byId("case").append(...data.cases.map(({ number, q }, n) => html("option", { value: n }, `Case L=${number}: outage rate ${q}`)));
byId("case").addEventListener("change", (event) => {
  at.case = Number(event.target.value);
  at.row = Math.min(at.row, lastRow());
  showMerge();
  showFinal();
});
byId("cards").append(...data.cards.map(drawDeckCard));
showMerge();
showFinal();
