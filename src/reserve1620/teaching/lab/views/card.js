// Drawings of a punched card, and of the ruler over its columns.
import { byId, svg } from "./dom.js";
import { given } from "../model/given.js";
import { CARD_COLUMNS } from "../model/machine.js";

// A column is 10 wide, between margins of 12. cards.css lays the typed lines out to match.
const [MARGIN, COLUMN_WIDTH, ROW_HEIGHT, PRINT_HEIGHT] = [12, 10, 17, 26];
const CARD_WIDTH = 2 * MARGIN + CARD_COLUMNS * COLUMN_WIDTH;
const CARD_HEIGHT = PRINT_HEIGHT + given.rows.length * ROW_HEIGHT + 6;

/** The left edge of a column, from 0. @param {number} column */
const edgeOf = (column) => MARGIN + COLUMN_WIDTH * column;
const CENTRES = Array.from({ length: CARD_COLUMNS }, (_, column) => edgeOf(column + 0.5));

export function drawRuler() {
  const ruler = svg("svg", { viewBox: `0 0 ${CARD_WIDTH} 24`, "aria-hidden": true });
  CENTRES.forEach((x, place) => {
    const column = place + 1;
    ruler.append(svg("path", { d: `M${x} 23v${column % 5 === 0 ? -8 : -3}` }));
    if (column === 1 || column % 10 === 0) ruler.append(svg("text", { x, y: 11 }, String(column)));
  });
  return ruler;
}

/** @param {number} row */
const topOf = (row) => PRINT_HEIGHT + given.rows.indexOf(row) * ROW_HEIGHT;

/** A card with no holes. Its 800 digits are slow to lay out, so it is drawn once and kept. */
export function drawBlankCard() {
  const card = svg("svg", { viewBox: `0 0 ${CARD_WIDTH} ${CARD_HEIGHT}`, "aria-hidden": true });
  card.append(svg("path", { class: "stock", d: `M14 0H${CARD_WIDTH}V${CARD_HEIGHT}H0V22Z` }));
  for (let digit = 0; digit < 10; digit += 1) {
    const place = { class: "digits", x: CENTRES.join(" "), y: topOf(digit) + 10 };
    card.append(svg("text", place, String(digit).repeat(CARD_COLUMNS)));
  }
  card.append(svg("g", {}));
  return card;
}

/**
 * Give the blank card in an element its fields, its text along the top, and its holes.
 * @param {string} id @param {string} text @param {import("../model/deck.js").Field[]} fields
 */
export function punchCard(id, text, fields) {
  const marks = fields.map(({ start, stop }) => {
    const size = { width: (stop - start) * COLUMN_WIDTH, height: CARD_HEIGHT - 6 };
    return svg("rect", { class: "field", x: edgeOf(start), y: 3, ...size });
  });
  [...text].slice(0, CARD_COLUMNS).forEach((character, column) => {
    const x = CENTRES[column];
    if (character !== " ") marks.push(svg("text", { class: "typed", x, y: 19 }, character));
    for (const row of given.holes[character.toUpperCase()] ?? []) {
      const hole = { x: x - 3, y: topOf(row), width: 6, height: 13 };
      marks.push(
        svg("rect", { class: "hole", ...hole, "data-column": column + 1, "data-row": row }),
      );
    }
  });
  byId(id)
    .querySelector("g")
    ?.replaceChildren(...marks);
}
