// Part 4: where a printout differs from the cards, and what shows that the printout is wrong.
import { html } from "./dom.js";
import { given } from "../model/given.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {import("../model/given.js").Slip} Slip */
/** @typedef {import("../model/work.js").Card} Card */
/** @typedef {import("../model/work.js").Work} Work */

/** @type {Record<string, string>} Each kind of evidence that the errata of Table 6-9 give. */
const EVIDENCE = {
  order: "As printed, this row and a neighbour break the table's order, since P can only fall.",
  sequence: "The printed row number is out of sequence.",
  "other cases": "The other three cases print the machine's level in this row.",
  unreadable: "A character cannot be read, and the rest agree.",
  compiler: "Nothing in the print shows it, but IBM's own compiler punches the value given here.",
  none: "The print alone does not show which is right, so check too that this is its deck.",
};

/** The printout of this deck, if the page has one. @param {Work} work */
export const printOf = (work) => given.prints.find(({ deck }) => deck === work.text);
/**
 * How the printout differs from a card, or undefined if it agrees.
 * @param {Work} work @param {Card} card
 */
export const slipsOn = (work, { index, row }) => printOf(work)?.slips[`${index + 1} ${row + 1}`];
/** @param {Work} work */
export const slipPlaces = (work) =>
  work.cards.flatMap((card, place) => (slipsOn(work, card) === undefined ? [] : place));

/** A printed value, with each character marked that is not the machine's. @param {Slip} slip */
function markedPrint({ printed, punched }) {
  const shift = printed.startsWith("0.") && punched.startsWith(".") ? 1 : 0; // 0.39 is .39.
  return [...printed].map((character, place) =>
    place < shift || character === punched[place - shift] ? character : html("mark", {}, character),
  );
}

/** What the printout has for a card. @param {Slip[] | null} slips @returns {Child[]} */
export function printedValues(slips) {
  if (slips === null) return ["not printed"];
  return slips.flatMap((slip, place) => [
    place > 0 ? ", " : "",
    slip.field === "CP" ? "" : `${slip.field}=`,
    ...markedPrint(slip),
  ]);
}

/**
 * Which slip a card has, and the evidence.
 * @param {Work} work @param {number} place Of the card.
 */
export function slipInWords(work, place) {
  const [slips, places] = [slipsOn(work, work.cards[place]), slipPlaces(work)];
  if (slips === undefined) return "";
  const count = html("strong", {}, `Slip ${places.indexOf(place) + 1} of ${places.length}. `);
  if (slips === null) return html("p", { class: "result" }, count, "The print lacks this row.");
  const isSure = slips.some(({ evidence }) => evidence !== "none");
  const cause = `This ${isSure ? "is" : "may be"} a slip of the typist or the scan. `;
  const others = slips.flatMap(({ field, punched }) =>
    field === "CP" ? [] : `The card has ${field}=${punched}. `,
  );
  const evidence = new Set(slips.map((slip) => EVIDENCE[slip.evidence]));
  return html("p", { class: "result" }, count, cause, others, [...evidence].join(" "));
}
