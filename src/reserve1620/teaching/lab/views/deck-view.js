// Part 4, the way in: the deck as cards that can be typed on.
import { drawBlankCard, drawRuler, punchCard } from "./card.js";
import { openDeck } from "./deck-file.js";
import { SIZES_ROLE, linesOf, textOfLines } from "../model/deck.js";
import { FIELD_WIDTH } from "../model/fields.js";
import {
  announce,
  byId,
  fill,
  goTo,
  html,
  inputById,
  isShortcut,
  keepChildren,
  setAria,
  tableParts,
  tableRow,
} from "./dom.js";
import { fieldBeside, overtyped, withPointToggled } from "./keypunch.js";
import { CARD_COLUMNS } from "../model/machine.js";
import { plain } from "../model/numbers.js";

/** @typedef {import("../model/work.js").Page} Page */
/** @typedef {import("../model/work.js").Work} Work */

const MOST_CARDS = 240; // The largest 1966 deck has 214.
const MOST_FAULTS = 4; // One mistake can spoil every card after it.
let openCard = 0;

const cardInputs = () => [...byId("hopper").querySelectorAll("input")];
/** Every column can be typed in, so each card is filled out with blanks. @param {Work} work */
const paddedCards = ({ text }) => linesOf(text ?? "").map((line) => line.padEnd(CARD_COLUMNS));
/** @param {Work} work */
const firstSizesCard = ({ readings }) => readings.findIndex(({ role }) => role === SIZES_ROLE);

/** The holes of the card that was picked, and what the machine reads from it. @param {Work} work */
function showOpenCard(work) {
  const { role, fields } = work.readings[openCard] ?? { role: "never read", fields: [] };
  cardInputs().forEach((input, place) => input.classList.toggle("open", place === openCard));
  punchCard("open-card", paddedCards(work)[openCard], fields);
  const rows = fields.map(({ start, stop, name, value }) =>
    tableRow({}, [`${start + 1}-${stop}`, name, plain(value)]),
  );
  fill(
    "reading",
    html("h4", {}, `Card ${openCard + 1}: ${role}`),
    rows.length ? html("table", {}, tableParts(["Columns", "Field", "Read as"], rows)) : "",
  );
}

/** @param {number} number */
const numberedCard = (number) =>
  html(
    "label",
    {},
    html("span", { class: "number" }, String(number)),
    html("input", {
      spellcheck: false,
      autocomplete: "off",
      autocorrect: "off",
      "aria-label": `Card ${number}`,
    }),
  );

/** @param {Work} work */
export function showDeck(work) {
  const [decks, second] = [work.starts?.length ?? 1, work.starts?.[1]];
  const stack =
    `These cards hold ${decks} decks. Only the first is worked, ` +
    `and the next starts on card ${second}.`;
  fill("stack", stack);
  byId("more-decks").hidden = decks < 2;
  fill("opened");
  byId("no-deck").hidden = work.text !== null;
  byId("deck").hidden = work.text === null;
  if (work.text === null) return;
  const cards = paddedCards(work).slice(0, MOST_CARDS);
  byId("long-deck").hidden = cards.length === paddedCards(work).length;
  const hopper = byId("hopper");
  keepChildren("hopper", cards.length, numberedCard);
  const isTyping = hopper.contains(document.activeElement) && openCard < cards.length;
  if (!isTyping) openCard = Math.max(firstSizesCard(work), 0);
  cardInputs().forEach((input, place) => {
    if (input.value !== cards[place]) input.value = cards[place]; // Setting it moves the caret.
    setAria(input, "invalid", work.faults?.some(({ card }) => card === place + 1) ?? false);
  });
  if (inputById("deck-text").value !== work.text) inputById("deck-text").value = work.text;
  showOpenCard(work);
  const faults = work.problems.slice(0, MOST_FAULTS).map((problem) => html("p", {}, problem));
  announce("warnings", faults, decks > 1 ? html("p", {}, stack) : []);
}

/** The changes that make a deck the plant. @param {string} deck */
const withDeck = (deck) => ({ deck, sheet: undefined, units: undefined, only: undefined });

/**
 * The changes that put some lines in place of as many cards.
 * @param {Work} work @param {number} place @param {string[]} lines
 */
function withCards(work, place, lines) {
  const cards = paddedCards(work);
  cards.splice(place, lines.length, ...lines);
  return withDeck(textOfLines(cards));
}

/**
 * Tab goes by field, ↑ and ↓ by card, Enter to the next card, and Escape out.
 * @param {KeyboardEvent} event @param {Work} work
 */
function moveOnCards(event, { readings }) {
  const inputs = cardInputs();
  const column = inputs[openCard].selectionStart ?? 0;
  /** @param {number} place @param {{start: number, stop: number} | undefined} columns */
  function select(place, { start, stop } = { start: 0, stop: 0 }) {
    if (!inputs[place]) return;
    event.preventDefault();
    inputs[place].focus();
    inputs[place].setSelectionRange(start, stop);
  }
  /** @param {number} place */
  const fieldsAt = (place) => readings[place]?.fields ?? [];
  const isTab = event.key === "Tab";
  const field = isTab ? fieldBeside(fieldsAt(openCard), column, event.shiftKey) : undefined;
  if (field) select(openCard, field);
  else if (isTab && event.shiftKey) select(openCard - 1, fieldsAt(openCard - 1).at(-1));
  else if (isTab || event.key === "Enter") select(openCard + 1, fieldsAt(openCard + 1)[0]);
  else if (event.key === "ArrowUp") select(openCard - 1, { start: column, stop: column });
  else if (event.key === "ArrowDown") select(openCard + 1, { start: column, stop: column });
  else if (event.key === "Escape") byId("drop-point").focus();
}

/** @param {Page} page */
export function watchDeck(page) {
  fill("ruler", drawRuler());
  fill("open-card", drawBlankCard());
  const hopper = byId("hopper");
  hopper.addEventListener("focusin", ({ target }) => {
    openCard = cardInputs().findIndex((input) => input === target);
    showOpenCard(page.work);
  });
  // A browser selects all of a line that Tab enters, and the next key would then wipe the card.
  hopper.addEventListener("keyup", ({ key }) => {
    const input = cardInputs()[openCard];
    if (key !== "Tab" || input.selectionEnd !== input.value.length) return;
    input.setSelectionRange(0, page.work.readings[openCard]?.fields[0].stop ?? 0);
  });
  hopper.addEventListener("keydown", (event) => {
    if (!isShortcut(event)) moveOnCards(event, page.work);
  });
  hopper.addEventListener("input", ({ target }) => {
    const input = /** @type {HTMLInputElement} */ (target);
    const place = cardInputs().indexOf(input);
    const caret = input.selectionStart ?? 0;
    input.value = overtyped(paddedCards(page.work)[place], input.value, caret);
    input.setSelectionRange(caret, caret);
    page.edit(withCards(page.work, place, [input.value]), input);
  });
  hopper.addEventListener("paste", (event) => {
    const lines = linesOf(event.clipboardData?.getData("text") ?? "");
    if (lines.length === 1) return;
    event.preventDefault(); // A browser would run the lines together on one card.
    if (openCard === 0) openDeck(page, lines);
    else page.visit(withCards(page.work, openCard, lines));
  });
  byId("deck-text").addEventListener("input", ({ target }) => {
    page.edit(withDeck(inputById("deck-text").value), target);
  });
  byId("drop-point").addEventListener("click", () => {
    const place = firstSizesCard(page.work);
    if (place < 0) return;
    const card = withPointToggled(paddedCards(page.work)[place], FIELD_WIDTH);
    page.visit(withCards(page.work, place, [card]));
  });
  byId("next-deck").addEventListener("click", () => {
    const [, second] = page.work.starts ?? [];
    openDeck(page, paddedCards(page.work).slice(second - 1));
    goTo("plant");
  });
}
