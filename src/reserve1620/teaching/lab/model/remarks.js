// The lines that people put among their cards: titles, comments and blank lines. Whatever is a
// remark here must be one to `reserve1620 run` too, or the page would pass a deck that it refuses.

const COMMENT_MARK = /^(\s*([*#!%]|\/\/)|c(\s|$))/i; // "* 3 May", "C 1966"
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
const WORD_FIRST = /^\s*\p{L}{2}/u; // "run of 3 May"
const SPOILT_VALUE_FIRST = /^\s*(nan|inf|[oil\d.]+\b)/i; // "NaN", or a typist's "lOO."
const VALUE_IN_FIELD = /^\s.*(\d\.|\.\d)/; // "       two       .02"

/** Whether a line was not meant as a card. @param {string} line */
export function isRemark(line) {
  if (COMMENT_MARK.test(line) || !LETTER_OR_DIGIT.test(line)) return true;
  return WORD_FIRST.test(line) && !SPOILT_VALUE_FIRST.test(line) && !VALUE_IN_FIELD.test(line);
}

/** Why a remark spoils a deck. @param {string} line */
export function remarkFault(line) {
  const what = line.trim() ? `“${line.trim().slice(0, 30)}”` : "this blank line";
  return (
    `the machine takes ${what} for a card of numbers. ` +
    "A 1966 deck has no place for a title, a comment or a spare line."
  );
}
