// Part 4, the way in: the deck as cards that can be typed on, with their holes.
import { linesOf } from "./deck.js";
import { byId, fill, given, html, inputById, svg } from "./dom.js";

/** @typedef {import("./work.js").Work} Work */
/** @typedef {import("./deck.js").Reading} Reading */

// A column is 10 wide, after a margin of 24. The style sheet lays the typed line out to match.
const [MARGIN, COLUMN, ROW_HEIGHT] = [24, 10, 22];
const MOST_CARDS = 240;
let openCard = -1;

/** @param {string} text @param {Reading | undefined} reading */
function drawHoles(text, reading) {
  const card = svg("svg", {
    viewBox: `0 0 ${2 * MARGIN + 80 * COLUMN} ${12 * ROW_HEIGHT + 8}`,
    "aria-hidden": true,
  });
  const centres = Array.from({ length: 80 }, (_, column) => MARGIN + COLUMN * (column + 0.5));
  given.rows.forEach((row, place) => {
    const y = place * ROW_HEIGHT + 15;
    if (row < 10)
      card.append(
        svg("text", { class: "digits", x: centres.join(" "), y }, String(row).repeat(80)),
      );
  });
  for (const { start, stop } of reading?.fields ?? []) {
    card.append(
      svg("rect", {
        class: "field",
        x: MARGIN + start * COLUMN,
        y: 1,
        width: (stop - start) * COLUMN,
        height: 12 * ROW_HEIGHT,
      }),
    );
  }
  [...text.toUpperCase()].slice(0, 80).forEach((character, column) => {
    for (const row of given.holes[character] ?? []) {
      const y = given.rows.indexOf(row) * ROW_HEIGHT + 3;
      card.append(
        svg("rect", {
          class: "hole",
          x: centres[column] - 3.5,
          y,
          width: 7,
          height: 15,
          "data-column": column + 1,
          "data-row": row,
        }),
      );
    }
  });
  return card;
}

const cardInputs = () => [...byId("hopper").querySelectorAll("input")];

/** @param {Work} work */
function showOpenCard({ deck }) {
  cardInputs().forEach((input, place) => {
    const reading = deck?.readings[place];
    input.title = reading?.role ?? "not read";
    input.nextElementSibling?.remove();
    if (place !== openCard) return;
    input.after(drawHoles(input.value, reading));
    const fields = (reading?.fields ?? []).map(({ start, stop, name, value }) =>
      html("li", {}, `Columns ${start + 1}-${stop}, ${name}: `, html("strong", {}, value)),
    );
    fill(
      "reading",
      html("h4", {}, `Card ${place + 1}: ${input.title}`),
      fields.length ? html("ul", {}, fields) : "",
    );
  });
}

/** @param {Work} work */
export function showDeck(work) {
  const { text, deck, job } = work;
  byId("no-deck").hidden = text !== null || !job;
  byId("deck").hidden = text === null;
  if (text === null) return;
  const lines = linesOf(text).slice(0, MOST_CARDS);
  const inputs = cardInputs();
  if (lines.length !== inputs.length || lines.some((line, place) => line !== inputs[place].value)) {
    fill(
      "hopper",
      lines.map((value, place) =>
        html(
          "div",
          { class: "card" },
          html("input", {
            value,
            maxlength: 80,
            spellcheck: false,
            autocomplete: "off",
            "aria-label": `Card ${place + 1}`,
          }),
        ),
      ),
    );
    const sizes = deck?.readings.findIndex(({ role }) => role.includes("sizes")) ?? 0;
    openCard = Math.max(sizes, 0);
  }
  if (document.activeElement !== byId("deck-text")) inputById("deck-text").value = text;
  showOpenCard(work);
  const warnings = new Set([...(deck?.warnings ?? []), work.problem].filter(Boolean));
  fill(
    "warnings",
    [...warnings]
      .slice(0, 8)
      .map((warning) => html("p", {}, html("strong", {}, "Warning. "), warning)),
  );
}

/** @param {import("./work.js").Change} change @param {() => Work} now */
export function watchDeck(change, now) {
  /** @param {string} deck */
  const setDeck = (deck) => change({ deck, units: undefined, only: undefined });
  const setCards = () =>
    setDeck(
      cardInputs()
        .map(({ value }) => `${value}\n`)
        .join(""),
    );
  byId("hopper").addEventListener("input", setCards);
  byId("hopper").addEventListener("focusin", ({ target }) => {
    openCard = cardInputs().findIndex((input) => input === target);
    if (openCard >= 0) showOpenCard(now());
  });
  byId("deck-text").addEventListener("input", () => setDeck(inputById("deck-text").value));
  byId("drop-point").addEventListener("click", () => {
    const place = now().deck?.readings.findIndex(({ role }) => role.includes("sizes")) ?? -1;
    const input = cardInputs()[place];
    if (!input) return;
    const isDropped = /^ *\d+ +$/.test(input.value.padEnd(10).slice(0, 10));
    input.value = isDropped
      ? input.value.padEnd(10).replace(/(\d) /, "$1.")
      : input.value.replace(".", " ");
    openCard = place;
    setCards();
  });
}
