// What practice mode remembers of a student's work on one plant. It is kept with the browser's
// history, so it survives a reload, but a link does not carry it.
import { termsOf } from "./merge.js";
import { shownOf } from "./position.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./merge.js").Step} Step */
/**
 * @typedef {object} Progress Its steps and rows count from 0.
 * @property {Record<string, number>} answers By "step row", each probability that was accepted.
 * @property {State[]} questions By step, the question at which the student left it.
 */

/** @returns {Progress} */
export const noProgress = () => ({ answers: {}, questions: [] });

/**
 * The two old probabilities of a row, as the student gave them in the step before. One that they
 * did not give is exact.
 * @param {Progress} progress @param {Step[]} steps @param {number} place @param {number} row
 */
export function ownTerms({ answers }, steps, place, row) {
  const { i, j } = steps[place].moves[row];
  const exact = termsOf(steps[place], row);
  return [i, j].map((oldRow, term) => answers[`${place - 1} ${oldRow}`] ?? exact[term]);
}

/**
 * Keep the question that is being asked, to come back to it.
 * @param {Progress} progress @param {Step[]} steps @param {State} state
 */
export function keepQuestion({ questions }, steps, state) {
  const { place, row } = shownOf(steps, state);
  questions[place] = { step: String(place + 1), row: String(row + 1), practice: state.practice };
}

/**
 * The question at which a step was left, or else its first row.
 * @param {Progress} progress @param {number} place @returns {State}
 */
export const questionOf = ({ questions }, place) =>
  questions[place] ?? { step: String(place + 1), row: "1", practice: "rows" };
