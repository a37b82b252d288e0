// Make a line of text behave like a card in a keypunch: no key ever moves the other columns.

/** @typedef {import("../model/deck.js").Field} Field */

/**
 * A card after an edit that a browser has made by inserting or deleting. What stands before the
 * caret is kept as typed. What stands after it goes back to its old columns, and blanks fill any gap.
 * @param {string} before @param {string} after @param {number} caret Its place in `after`.
 */
export function overtyped(before, after, caret) {
  const untouched = before.length - (after.length - caret);
  const typed = after.slice(0, caret).padEnd(untouched);
  return (typed + before.slice(typed.length)).slice(0, before.length);
}

/**
 * The field that Tab leads to on one card, or Shift and Tab; or none, if it leads off the card.
 * @param {Field[]} fields @param {number} column From 0. @param {boolean} isBackward
 */
export const fieldBeside = (fields, column, isBackward) =>
  isBackward
    ? fields.filter(({ start }) => start < column).at(-1)
    : fields.find(({ start }) => start > column);

/**
 * A card with the point of its first number taken out, or put back.
 * @param {string} card @param {number} width Of a field.
 */
export function withPointToggled(card, width) {
  const field = card.slice(0, width);
  const toggled = field.includes(".") ? field.replace(".", " ") : field.replace(/(\d) /, "$1.");
  return toggled + card.slice(width);
}
