// Part 4, the way out: the deck that the machine punches, and the working of one card of it.
import { drawBlankCard, drawRuler, punchCard } from "./card.js";
import { besideWord, resultsOf, struckOut } from "./digits.js";
import { byId, download, fill, html, isShortcut, reveal, rowsRound, setAria } from "./dom.js";
import { runningTime } from "../model/clock.js";
import { punched, valueOf } from "../model/machine.js";
import { counted, settled } from "../model/numbers.js";
import { printOf, printedValues, slipInWords, slipPlaces, slipsOn } from "./slips.js";
import { exactSteps } from "../model/work.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("../model/work.js").Card} Card */
/** @typedef {import("../model/work.js").Work} Work */

const MOST_CARDS_DRAWN = 600; // Table 6-9 has 468. Thousands would make the page slow.
const DO_NOT_TRUST = "* DO NOT TRUST THESE CARDS. THE DECK THAT PUNCHED THEM HAS A FAULT.\n";
let pickedCard = 0;

/** @param {Card[]} cards */
const textOfCards = (cards) => cards.map(({ text }) => `${text}\n`).join("");
/** The cards to copy or save. Those of a faulty deck say so. @param {Work} work */
const cardsToKeep = ({ cards, problems }) =>
  `${problems.length > 0 ? DO_NOT_TRUST : ""}${textOfCards(cards)}`;
/** @param {Card} card */
const dropsDigits = ({ step, row }) => resultsOf(step, row).some(({ dropped }) => dropped);

/**
 * The exact chance of a card's level or more. Inexact sums can give a level that doubles lack.
 * @param {Work} work @param {Card} card
 */
function exactChance(work, { index, step, row }) {
  const steps = index === work.index ? work.steps : exactSteps(work, index);
  const { levels, chances } = steps[steps.length - 1].table;
  const wanted = valueOf(step.table.levels[row]);
  return chances[levels.findIndex((level) => settled(level) >= wanted)] ?? 0;
}

/** @param {Work} work @param {Card} card */
function droppingInWords(work, card) {
  if (slipsOn(work, card)) {
    return "Dropped digits are not the cause: a 1620 drops the same ones as this page.";
  }
  if (dropsDigits(card)) return "The struck-out digits are dropped.";
  if (work.cards.some(dropsDigits))
    return "The last step drops no digit on this card. Try another.";
  return "The last step drops no digit on any card. To see one, pick Table 6-9 in part 1.";
}

/** How the picked card was worked, beside its exact and its printed value. @param {Work} work */
function showWorking(work) {
  const card = work.cards[pickedCard];
  const word = card.step.table.chances[card.row];
  /** @type {[string, Child[]][]} */
  const lines = resultsOf(card.step, card.row).map((result) => [result.name, struckOut(result)]);
  if (work.steps.length > 0) lines.push(["Exact", besideWord(exactChance(work, card), word)]);
  const [print, slips] = [printOf(work), slipsOn(work, card)];
  const printed = slips === undefined ? [punched(word)] : printedValues(slips);
  if (print) lines.push([`In ${print.name}`, printed]);
  const terms = lines.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]);
  fill(
    "dropped",
    html("h4", {}, `Case ${card.index + 1}, row ${card.row + 1}`),
    html("dl", {}, terms),
    slipInWords(work, pickedCard),
    html("p", {}, droppingInWords(work, card)),
  );
}

/**
 * The cards round the picked one. Any others are hidden, so that #cards has the text of all.
 * @param {Work} work
 */
function showStack(work) {
  const places = rowsRound(work.cards.length, pickedCard, MOST_CARDS_DRAWN);
  const drawn = places.flatMap((place) => {
    const card = work.cards[place];
    const line = html("span", { role: "option", "data-place": place }, card.text);
    line.classList.toggle("slip", slipsOn(work, card) !== undefined);
    return [line, "\n"];
  });
  /** @param {Card[]} cards */
  const unseen = (cards) =>
    cards.length > 0 ? html("div", { hidden: "" }, textOfCards(cards)) : "";
  const [first, stop] = [places[0], places[0] + places.length];
  fill("cards", unseen(work.cards.slice(0, first)), drawn, unseen(work.cards.slice(stop)));
}

/** @param {Work} work @param {number} place */
function pickCard(work, place) {
  pickedCard = Math.max(0, Math.min(place, work.cards.length - 1));
  const pickedLine = () => byId("cards").querySelector(`[data-place="${pickedCard}"]`);
  if (!pickedLine()) showStack(work);
  for (const name of ["aria-selected", "id"]) byId("picked")?.removeAttribute(name);
  pickedLine()?.setAttribute("id", "picked");
  setAria(byId("picked"), "selected", true);
  reveal("cards", "#picked");
  punchCard("picked-card", work.cards[pickedCard].text, []);
  showWorking(work);
}

/** @param {Work} work @param {import("../model/address.js").State} state */
export function showOutput(work, state) {
  const { cards } = work;
  fill("copied");
  byId("punched").hidden = cards.length === 0;
  byId("no-cards").hidden = cards.length > 0;
  byId("nonsense").hidden = cards.length === 0 || work.problems.length === 0;
  byId("long-stack").hidden = cards.length <= MOST_CARDS_DRAWN;
  fill("cards");
  if (cards.length === 0) return;
  const [print, slips] = [printOf(work), slipPlaces(work).length];
  const isWholeJob = work.steps.length > 0 && work.text !== null && !state.only;
  fill("running-time", isWholeJob ? runningTime(work) : "");
  byId("slips").hidden = !print;
  byId("next-slip").hidden = slips === 0;
  fill("print-note", print ? `These differ from ${print.name} on ${counted(slips, "card")}.` : "");
  const ofCase = cards.findIndex(({ index }) => index === work.index);
  const dropping = cards.findIndex((card) => card.index === work.index && dropsDigits(card));
  pickCard(work, Math.max(ofCase, dropping));
}

/** @param {import("../model/work.js").Page} page */
export function watchOutput(page) {
  fill("output-ruler", drawRuler());
  fill("picked-card", drawBlankCard());
  byId("cards").addEventListener("click", ({ target }) => {
    const place = target instanceof HTMLElement && target.dataset.place;
    if (place) pickCard(page.work, Number(place));
  });
  byId("cards").addEventListener("keydown", (event) => {
    /** @type {Record<string, number>} */
    const places = { ArrowDown: pickedCard + 1, ArrowUp: pickedCard - 1, Home: 0, End: Infinity };
    if (!(event.key in places) || isShortcut(event)) return;
    event.preventDefault();
    pickCard(page.work, places[event.key]);
  });
  byId("next-slip").addEventListener("click", () => {
    const slips = slipPlaces(page.work);
    pickCard(page.work, slips.find((place) => place > pickedCard) ?? slips[0]);
  });
  byId("copy").addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(cardsToKeep(page.work));
      fill("copied", "Copied.");
    } catch {
      fill("copied", "This browser does not let the page copy. Save the cards instead.");
    }
  });
  byId("save-cards").addEventListener("click", () => {
    const name = page.work.problems.length > 0 ? "faulty" : (page.state.sheet ?? "plant");
    download(`${name}.cards`, cardsToKeep(page.work));
  });
}
