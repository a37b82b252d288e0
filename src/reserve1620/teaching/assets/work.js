// Everything that the page shows is worked out here: exactly, and in the machine's arithmetic.
import { readDeck } from "./deck.js";
import { given } from "./dom.js";
import { DOUBLES, IBM_1620, addUnit, cardsOf, valueOf } from "./machine.js";
import { decimal, groupsOf, jobOf } from "./plant.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./deck.js").Job} Job */
/** @typedef {import("./machine.js").Step} Step */
/** @typedef {import("./machine.js").Table} Table */
/** @typedef {import("./machine.js").Unit} Unit */
/**
 * @typedef {object} Work
 * @property {string | null} text The deck, unless the plant has none.
 * @property {import("./deck.js").Deck | null} deck
 * @property {Job | null} job
 * @property {string} problem Why there is no table, if there is none.
 * @property {string} cards All that the machine punches.
 * @property {number} index The case that is shown, from 0.
 * @property {Step[]} machine Its steps in the 1620's words.
 * @property {Step[]} exact Its steps in doubles.
 * @property {number} capacity
 */
/** @typedef {(changes: State) => void} Change Alters the state, and shows the page again. */

/** A place from 0, for a number from 1 that an address gives. @param {string | undefined} text @param {number} count @param {number} usual */
export function placeOf(text, count, usual) {
  const number = Number.parseInt(text ?? "", 10);
  return Math.max(0, Math.min(Number.isNaN(number) ? usual : number - 1, count - 1));
}

/** Megawatts without the noise of doubles, as the Python package compares them. @param {number} mw */
export const settled = (mw) => Number(Math.abs(mw) < 1e4 ? mw.toFixed(9) : mw.toPrecision(13));

/**
 * @param {[Table, Table]} start @param {Unit[]} units
 * @param {import("./machine.js").Arithmetic} arithmetic @param {{rows: number}} budget
 */
function stepsOf(start, units, arithmetic, budget) {
  let copies = start;
  return units.map((unit) => {
    const step = addUnit(copies, unit, arithmetic);
    budget.rows -= step.out.length;
    if (step.out.length > given.mostRows.table || budget.rows < 0) {
      const most = given.mostRows.table.toLocaleString("en");
      throw new RangeError(
        `This plant is too large for the page, which takes tables of ${most} rows. ` +
          "Use fewer units or cases, or round the sizes.",
      );
    }
    copies = [step.table, step.table];
    return step;
  });
}

/** @param {Work} work @param {Job} job @param {State} state */
function run(work, job, state) {
  const budget = { rows: given.mostRows.all };
  work.index = placeOf(state.case, job.cases.length, 0);
  const length = Math.max(Number(state.only), 1) || undefined;
  const cards = job.cases.map((units, index) => {
    if (state.only && index !== work.index) return "";
    const steps = stepsOf(job.start, units.slice(0, length), IBM_1620, budget);
    const { table } = steps[steps.length - 1];
    budget.rows -= 10 * table.levels.length; // A card costs the page more than a row does.
    if (index === work.index) work.machine = steps;
    return cardsOf(index + 1, steps.length, table).join("");
  });
  const [first, second] = job.start.map(({ levels, chances }) => ({
    levels: levels.map(valueOf),
    chances: chances.map(valueOf),
  }));
  const units = work.machine.map(({ unit: { size, p, q } }) => ({
    size: valueOf(size),
    p: valueOf(p),
    q: valueOf(q),
  }));
  work.cards = cards.join("");
  work.capacity = settled(units.reduce((sum, { size }) => sum + size, Math.max(...first.levels)));
  work.exact = stepsOf([first, second], units, DOUBLES, { rows: given.mostRows.all });
}

/** @param {State} state @returns {Work} */
export function workOut(state) {
  /** @type {Work} */
  const work = {
    text: null,
    deck: null,
    job: null,
    problem: "",
    cards: "",
    index: 0,
    machine: [],
    exact: [],
    capacity: 0,
  };
  try {
    const plant = state.deck === undefined ? jobOf(groupsOf(state.units ?? "")) : null;
    work.text = plant ? plant.deck : (state.deck ?? "").slice(0, 50_000);
    work.deck = work.text === null ? null : readDeck(work.text);
    work.job = plant?.job ?? work.deck?.job ?? null;
    if (work.job) run(work, work.job, state);
    else work.problem = work.deck?.warnings.at(-1) ?? "";
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    Object.assign(work, { problem: error.message, machine: [], exact: [] });
  }
  return work;
}

/** The first row whose level is above some MW, or the closing row. @param {Table} table @param {number} mw */
export function rowAbove({ levels }, mw) {
  const row = levels.slice(0, -1).findIndex((level) => settled(level) > mw);
  return row < 0 ? levels.length - 1 : row;
}

/** The load, and what the last table says of it. @param {Work} work @param {State} state */
export function riskOf({ exact, capacity }, state) {
  const { table } = exact[exact.length - 1];
  const load = state.load === undefined ? Math.round(0.75 * capacity) : decimal(state.load);
  const reserve = settled(capacity - load);
  const row = rowAbove(table, reserve);
  return { table, capacity, load, reserve, row, lolp: table.chances[row] };
}
