// Everything that the page shows is worked out here: exactly, and in the machine's arithmetic.
import { cardOf, linesOf, readDeck } from "./deck.js";
import { given } from "./given.js";
import { DOUBLES, IBM_1620, valueOf } from "./machine.js";
import { addUnit } from "./merge.js";
import { placeOf, quoted, settled } from "./numbers.js";
import { groupsOf, jobOf, unitsOf } from "./plant.js";
import { readTyped } from "./typed.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./deck.js").Job} Job */
/** @typedef {import("./merge.js").Step} Step */
/** @typedef {import("./merge.js").Table} Table */
/** @typedef {import("./merge.js").Unit} Unit */
/**
 * @typedef {object} Card A card that the machine punches.
 * @property {string} text
 * @property {number} index Its case, from 0.
 * @property {Step} step The last step of that case, in the 1620's words.
 * @property {number} row
 */
/**
 * @typedef {object} Work
 * @property {string | null} text The deck, unless the plant has none.
 * @property {import("./deck.js").Reading[]} readings
 * @property {Job | null} job
 * @property {Unit[][]} cases The units that are added in each case, in doubles.
 * @property {string[]} problems Why there is no table, if there is none.
 * @property {import("./faults.js").Fault[]} [faults] Those of the problems that lie on a card.
 * @property {number[]} [starts] The first card of each deck. Only the first deck is worked.
 * @property {string} [mended] The deck without the remarks that spoil it.
 * @property {Card[]} cards All that the machine punches. It does so for many a faulty deck too.
 * @property {number} rowsMade By the machine, in every step of every case.
 * @property {number} index The case that parts 1 to 3 show, from 0.
 * @property {Step[]} steps That case in doubles. There are none if there is a problem.
 */
/**
 * @typedef {object} Page What a view needs, to act on a key or a click.
 * @property {State} state
 * @property {Work} work
 * @property {import("./progress.js").Progress} progress
 * @property {(changes: State) => void} change Alters the state, and shows the page again.
 * @property {(changes: State) => void} visit The same, as a step that Back will undo.
 * @property {(changes: State, box: EventTarget | null) => void} edit The same, with one step for
 *   all that is typed in one box or on one card.
 */
/** @typedef {ReturnType<typeof riskOf>} Risk */

export const LONGEST_DECK = 50_000; // In characters. The largest 1966 deck has under 20,000.
const MOST_LINES = 2000; // The largest has 214 cards.
const STUDY_CARD = /^STUDY {5}\w/m; // "STUDY     RISK"
const USUAL_LOAD = 0.75; // Of the plant, where the address gives no load.

/** The page gives up here, where the machine would have gone on. */
class TooLargeError extends RangeError {}

/**
 * @param {[Table, Table]} start @param {Unit[]} units
 * @param {import("./machine.js").Arithmetic} arithmetic
 */
function stepsOf(start, units, arithmetic, budget = { rows: given.mostRows.all }) {
  let copies = start;
  return units.map((unit) => {
    const step = addUnit(copies, unit, arithmetic);
    budget.rows -= step.moves.length;
    if (step.moves.length > given.mostRows.table || budget.rows < 0) {
      const most = given.mostRows.table.toLocaleString("en");
      throw new TooLargeError(
        `This plant is too large for the page, which takes tables of ${most} rows. ` +
          "Use fewer units or cases, or round the sizes.",
      );
    }
    copies = [step.table, step.table];
    return step;
  });
}

/** One case of a sound job, in doubles. @param {Work} work @param {number} index */
export function exactSteps({ job, cases }, index) {
  const { levels, chances } = /** @type {Job} */ (job).start[0];
  const start = { levels: levels.map(valueOf), chances: chances.map(valueOf) };
  return stepsOf([start, start], cases[index], DOUBLES);
}

/**
 * Punch the cards of every case; or, if only some units are worked, of the case that is shown.
 * A case that stops the machine leaves the cards of those before it.
 * @param {Work} work @param {Job} job @param {number | undefined} only
 */
function punch(work, job, only) {
  const budget = { rows: given.mostRows.all };
  for (const [index, all] of job.cases.entries()) {
    if (only && index !== work.index) continue;
    const steps = stepsOf(job.start, all.slice(0, only), IBM_1620, budget);
    for (const { moves } of steps) work.rowsMade += moves.length;
    const step = steps[steps.length - 1];
    budget.rows -= given.rowsPerCard * step.table.levels.length;
    step.moves.forEach((_, row) => {
      work.cards.push({ text: cardOf(index + 1, steps.length, step.table, row), index, step, row });
    });
  }
}

/**
 * @param {string} text @param {number | undefined} only How many units to work.
 * @returns {Partial<Work>}
 */
function fromDeck(text, only) {
  if (text.length > LONGEST_DECK || linesOf(text).length > MOST_LINES) {
    return { text, problems: ["It is too long to be a 1966 deck."] };
  }
  const deck = readDeck(text);
  if (deck.faults.length > 0 && STUDY_CARD.test(text)) {
    return { text, problems: ["It is a study. Open it with reserve1620 explain --html."] };
  }
  const cases = (deck.job?.cases ?? []).map((units) =>
    units
      .slice(0, only)
      .map(({ size, p, q }) => ({ size: valueOf(size), p: valueOf(p), q: valueOf(q) })),
  );
  return { ...deck, text, cases, problems: deck.faults.map(({ words }) => words) };
}

/** @param {State} state @returns {Partial<Work>} */
function fromUnits({ units, sheet }) {
  if (units === undefined) {
    throw new RangeError(`${quoted(sheet ?? "")} is not the number of a worksheet.`);
  }
  const typed = unitsOf(groupsOf(units));
  const { job, text } = jobOf(typed);
  return { text, readings: text === null ? [] : readDeck(text).readings, job, cases: [typed] };
}

/** @param {State} state @returns {Work} */
export function workOut(state) {
  /** @type {Work} */
  const work = {
    text: null,
    readings: [],
    job: null,
    cases: [],
    problems: [],
    cards: [],
    rowsMade: 0,
    index: 0,
    steps: [],
  };
  try {
    const { deck } = state;
    const only = deck && Number(state.only) >= 1 ? Number(state.only) : undefined;
    Object.assign(work, deck === undefined ? fromUnits(state) : fromDeck(deck, only));
    work.index = placeOf(state.case, work.cases.length, 0);
    if (work.job) punch(work, work.job, only);
    if (work.problems.length === 0) work.steps = exactSteps(work, work.index);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (error instanceof TooLargeError) work.cards = [];
    work.problems.push(error.message);
  }
  return work;
}

/**
 * The first row whose level is above some MW, or the closing row.
 * @param {Table} table @param {number} mw
 */
export function rowAbove({ levels }, mw) {
  const row = levels.slice(0, -1).findIndex((level) => settled(level) > mw);
  return row < 0 ? levels.length - 1 : row;
}

/** The MW of the plant after so many of its steps. @param {Step[]} steps @param {number} count */
export function capacityOf(steps, count) {
  const atStart = Math.max(...steps[0].old[0].levels);
  return settled(steps.slice(0, count).reduce((total, { unit }) => total + unit.size, atStart));
}

/** The load, and what the last table says of it. @param {Step[]} steps @param {State} state */
export function riskOf(steps, state) {
  const { table } = steps[steps.length - 1];
  const capacity = capacityOf(steps, steps.length);
  const load =
    state.load === undefined ? Math.round(USUAL_LOAD * capacity) : readTyped(state.load, "load");
  const reserve = settled(capacity - load);
  const row = rowAbove(table, reserve);
  return { table, capacity, load, reserve, row, lolp: table.chances[row] };
}
