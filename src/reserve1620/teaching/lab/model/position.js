// The step and the row that part 2 shows, and the changes to the state that move from there.
import { isPractising } from "./address.js";
import { placeOf } from "./numbers.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./merge.js").Step} Step */

/**
 * The step that is shown and its row, each counted from 0.
 * @param {Step[]} steps @param {State} state
 */
export function shownOf(steps, state) {
  if (state.practice === "risk") {
    // The risk is asked of the finished table, so the cursors have passed its last row.
    const step = steps[steps.length - 1];
    return { place: steps.length - 1, step, row: step.moves.length, move: step.end };
  }
  const place = placeOf(state.step, steps.length, 0);
  const step = steps[place];
  // Row 1 is always certain, so the second is the first that has something to watch.
  const row = placeOf(state.row, step.moves.length, isPractising(state) ? 0 : 1);
  return { place, step, row, move: step.moves[row] };
}

/**
 * The first row of a step, or null if there is no such step.
 * @param {Step[]} steps @param {number} place
 */
export const startOfStep = (steps, place) =>
  steps[place] ? { step: String(place + 1), row: "1" } : null;

/**
 * The next row, running on into the next step; or null.
 * @param {Step[]} steps @param {State} state
 */
export function rowAfter(steps, state) {
  const { place, step, row } = shownOf(steps, state);
  if (row + 1 === step.moves.length) return startOfStep(steps, place + 1);
  return { step: String(place + 1), row: String(row + 2) };
}

/**
 * The row before, running back into the last step; or null.
 * @param {Step[]} steps @param {State} state
 */
export function rowBefore(steps, state) {
  const { place, row } = shownOf(steps, state);
  if (row > 0) return { row: String(row) };
  return place > 0 ? { step: String(place), row: String(steps[place - 1].moves.length) } : null;
}
