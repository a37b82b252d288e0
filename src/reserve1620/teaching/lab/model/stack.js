// Divide a stack of cards into decks, and tell whether each is sound, as job1966/reader.py does.
import { diagnose, isNumbered, runOf } from "./diagnosis.js";
import { countsOf, sizesByCard } from "./fields.js";
import { isCountsCard, isRemark, isTitle, startsLikeData } from "./loose.js";
import { caseFaults, sizeFaults, tableFaults } from "./rules.js";

/** @typedef {import("./faults.js").Fault} Fault */
/** @typedef {import("./faults.js").Line} Line */

const COUNTS_FIRST = /^([ \d]\d){3}/; // " 310 4", whatever follows it.

/**
 * How many cards the first deck has, or 0 unless it is sound as it stands.
 * @param {Line[]} lines
 */
function soundLength(lines) {
  const [rows, units, cases] = countsOf(lines[0].text);
  const firstCase = 1 + rows + sizesByCard(units).length;
  const deck = lines.slice(0, firstCase + cases);
  const hasCounts = COUNTS_FIRST.test(lines[0].text) && Math.min(rows, units, cases) > 0;
  if (!hasCounts || deck.length < firstCase + cases) return 0;
  const next = lines.slice(deck.length).find(({ text }) => !isRemark(text));
  if (next && !isCountsCard(next.text) && Math.min(...countsOf(next.text)) < 1) return 0;
  const faults = [
    ...tableFaults(deck.slice(1, 1 + rows), rows),
    ...sizeFaults(deck.slice(1 + rows), units, isNumbered(deck)),
    ...deck.slice(firstCase).flatMap(caseFaults),
  ];
  return faults.length > 0 ? 0 : deck.length;
}

/**
 * The card on which each deck starts, and the faults of them all. A stack can be unsound and have
 * no fault, if remarks stand before or among its cards.
 * @param {Line[]} lines
 */
export function checkStack(lines) {
  /** @type {number[]} */
  const starts = [];
  /** @type {Fault[]} */
  const faults = [];
  const titles = runOf(lines, ({ text }) => isTitle(text));
  let isSound = titles === 0;
  let rest = titles < lines.length ? lines.slice(titles) : lines;
  while (rest.length > 0) {
    starts.push(rest[0].number);
    let length = soundLength(rest);
    if (length === 0) {
      isSound = false;
      length = 1 + runOf(rest.slice(1), ({ text }) => !isCountsCard(text));
      faults.push(...diagnose(rest.slice(0, length)));
    }
    const after = rest.slice(length);
    const remarks = runOf(after, ({ text }) => isRemark(text));
    if (after.slice(0, remarks).some(({ text }) => startsLikeData(text))) isSound = false;
    rest = after.slice(remarks);
  }
  return { starts, faults, isSound };
}
