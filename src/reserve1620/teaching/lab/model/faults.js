// What can be wrong on a card: the rules of job1966/card_faults.py and rules.py. Each fault names
// the card and the columns that `reserve1620 run` names.
import {
  SEQUENCE_START,
  beforeRemark,
  byColumns,
  bySeparators,
  isMeantAsNumber,
  numberIn,
  straddler,
  valuesMeant,
} from "./loose.js";
import { FIELD_WIDTH, SIZES_PER_CARD, columnsOf, readFieldOf, spanOf } from "./fields.js";
import { CARD_COLUMNS, valueOf } from "./machine.js";
import { plain, quoted, settled } from "./numbers.js";

/** @typedef {import("./fields.js").Span} Span */
/** @typedef {{number: number, text: string}} Line A card, without its last blanks. */
/** @typedef {{card: number, words: string}} Fault */

const RATE_TOLERANCE = 1e-6; // How far p + q may be from 1.
const ROW_FIELDS = 4;
const LAST_FIELD_END = SIZES_PER_CARD * FIELD_WIDTH;
const NO_TABS = "a card has no tabs. Use blanks to reach each field.";
const LONE_SIGN = "a sign alone in a field's last column takes the digit of the next column";
const REMARK_AFTER = /\s([a-z]{2}|[*#!(]).*/i; // " SIZES OF 1966", " * 2 units"

/** @param {Line} line @param {Span} span @param {string} words @returns {Fault} */
export const faultAt = ({ number }, [start, stop], words) => ({
  card: number,
  words: `Card ${number}, columns ${start + 1}-${stop}: ${words}`,
});

/** @param {string} text @param {number} place */
function machineReads(text, place) {
  const value = plain(valueOf(readFieldOf(text, place)));
  return `the machine reads ${quoted(columnsOf(text, spanOf(place)))} as ${value}`;
}

/** A number that runs past a column, as the 5 of 15MW may. @param {string} text @param {number} end */
const overrun = (text, end) =>
  straddler(text.slice(0, end) + text.slice(end).split(/[a-z]{2}/i)[0], end);

/** The first fault that throws a card out of its columns. @param {Line} line @param {number} count */
function layoutFault(line, count) {
  const { text } = line;
  for (let place = 0; place < count; place += 1) {
    const span = spanOf(place);
    const columns = columnsOf(text, span);
    const reads = machineReads(text, place);
    if (columns.includes("\t")) return faultAt(line, span, NO_TABS);
    if (/[,;]/.test(columns) && byColumns(beforeRemark(text))?.length !== count) {
      return faultAt(line, span, `${reads}. A comma is no point, and does not divide fields.`);
    }
    if (isMeantAsNumber(columns.trim().split(/ +/)[1] ?? "")) {
      return faultAt(line, span, `${reads}. A field holds one number, with no blank inside it.`);
    }
    const across = overrun(text, span[1]);
    if (across) {
      const why = /^[+-]$/.test(columns.trim()) ? `, because ${LONE_SIGN}` : "";
      const move = `Move ${quoted(columnsOf(text, across))} into one field.`;
      return faultAt(line, across, `${reads}${why}. A field ends at column ${span[1]}. ${move}`);
    }
  }
  return null;
}

/** What is wrong with one field, or "". @param {string} text @param {number} place */
function fieldFault(text, place) {
  const columns = columnsOf(text, spanOf(place));
  const typed = columns.trim().replace(/^([+-]) +/, "$1"); // Those blanks are leading zeros.
  const [value, reads] = [numberIn(typed || "0"), machineReads(text, place)];
  if (columns.includes("\t")) return NO_TABS;
  if (/^0[0 ]*[+-]/.test(typed)) return `${reads}. Only blanks may stand before a sign.`;
  if (Number.isNaN(value)) return `${reads}. A field takes only digits and a point.`;
  const gainsZeros = value !== 0 && /^[+-]?\d+$/.test(typed) && columns.endsWith(" ");
  return gainsZeros ? `${reads}, because blanks count as zeros. Punch a decimal point.` : "";
}

/** @param {Line} line @param {Span} span */
const neverRead = (line, span) =>
  faultAt(
    line,
    span,
    `the machine stops at column ${span[0]}, and never reads ${quoted(columnsOf(line.text, span))}. ` +
      "Take it out, or correct the counts on card 1.",
  );

/**
 * Whether columns 71-80 hold a size, and not the card's number.
 * @param {string} text @param {boolean} isNumbered Whether the deck's other cards have numbers.
 */
export function hasEighthSize(text, isNumbered) {
  const last = text.slice(LAST_FIELD_END, CARD_COLUMNS).trim();
  const isBare = isFull(text) && /^ *0*[1-9]\d*$/.test(text.slice(SEQUENCE_START)) && !isNumbered;
  return isBare || (last.includes(".") && !Number.isNaN(numberIn(last)));
}

/** Whether a card has a seventh value. @param {string} text */
export const isFull = (text) => columnsOf(text, spanOf(SIZES_PER_CARD - 1)).trim() !== "";

/**
 * The faults of a card that should hold so many values, and the values that were meant, or null.
 * @param {Line} line @param {number} count
 * @param {{isSizes?: boolean, isNumbered?: boolean}} kind A size may not be left blank.
 */
function readValues(line, count, { isSizes = false, isNumbered = true } = {}) {
  const { text } = line;
  const fields = Array.from({ length: count }, (_, place) => columnsOf(text, spanOf(place)));
  const faults = fields.flatMap((columns, place) => {
    const blank = isSizes ? "the field is blank, and the machine reads a unit of 0 MW." : "";
    const words = /[^ ]/.test(columns) ? fieldFault(text, place) : blank;
    return words ? faultAt(line, spanOf(place), words) : [];
  });
  const stop = count * FIELD_WIDTH;
  const end = text.length > CARD_COLUMNS ? text.length : SEQUENCE_START;
  const hasEighth = count === SIZES_PER_CARD && hasEighthSize(text, isNumbered);
  const data = hasEighth ? text : beforeRemark(text).slice(0, end);
  if ((bySeparators(data.slice(stop)) ?? byColumns(data.slice(stop)))?.some(Boolean)) {
    const isBare = hasEighth && !data.includes(".", stop);
    faults.push(neverRead(line, [stop, Math.max(data.length, isBare ? 0 : stop + FIELD_WIDTH)]));
  }
  // Sound values may touch each other, so only the last can be seen to run over.
  const isSound = faults.length === 0 && !overrun(text, stop);
  if (isSound) return { faults, values: fields.map((f) => numberIn(f.replaceAll(" ", "") || "0")) };
  const [layout, values] = [layoutFault(line, count), valuesMeant(text, count)];
  return { faults: layout ? [layout] : faults, values: values?.length === count ? values : null };
}

/**
 * What `run` forgives on a sound card, but the machine got wrong: an exponent or a stray mark.
 * @param {Line} line @param {number} count Of its fields.
 */
export function misreadings(line, count) {
  const stop = count * FIELD_WIDTH;
  const exponent = line.text.slice(0, stop).search(/[ed]/i);
  if (exponent >= 0) {
    const place = Math.floor(exponent / FIELD_WIDTH);
    const why = "because it knows no exponent in this field. Write the number out in full.";
    return [faultAt(line, spanOf(place), `${machineReads(line.text, place)}, ${why}`)];
  }
  const rest = line.text.slice(stop, SEQUENCE_START).replace(REMARK_AFTER, "");
  const isStray = /^\S\S/.test(line.text.slice(stop - 1)) || /[1-9]/.test(rest);
  return isStray ? [neverRead(line, [stop, stop + rest.length])] : [];
}

/**
 * The first field of a row of the starting table that breaks a rule, and how; or null.
 * @param {number[]} row @param {number[] | null} before @returns {[number, string] | null}
 */
function brokenRule([level, levelAgain, chance, chanceAgain], before) {
  const differ = "the two copies differ. Punch the level twice, and then its probability twice.";
  if (level < 0) return [0, "a level cannot be negative."];
  if (chance < 0 || chance > 1) return [2, `${plain(chance)} is not a probability from 0 to 1.`];
  if (!before && chance !== 1) {
    return [2, `the starting table must begin with a probability of 1, but has ${plain(chance)}.`];
  }
  if (level !== levelAgain) return [1, differ];
  if (chance !== chanceAgain) return [3, differ];
  if (before && level <= before[0]) {
    return [0, `the levels must rise, but ${plain(level)} follows ${plain(before[0])}.`];
  }
  if (before && chance > before[2]) {
    const rises = `the probability rises from ${plain(before[2])} to ${plain(chance)}.`;
    return [2, `${rises} The chance of a level or more can only fall as the level grows.`];
  }
  return null;
}

/** @param {Line} line The last row that the starting table has. */
export const noClosingRow = (line) =>
  faultAt(
    line,
    [0, ROW_FIELDS * FIELD_WIDTH],
    "the starting table must end with a row of zeros. Add one after this card, and count it on card 1.",
  );

/** @param {Line[]} lines The starting table. @param {number} count Its rows, as card 1 has them. */
export function tableFaults(lines, count) {
  const read = lines.map((line) => readValues(line, ROW_FIELDS));
  const faults = read.flatMap((each) => each.faults);
  const rows = read.map(({ values }) => values);
  if (rows.length === count && rows[count - 1]?.some(Boolean)) {
    faults.push(noClosingRow(lines[count - 1]));
  }
  // Rows of zeros may pad the table, as long as none comes before a real row.
  const lastReal = rows.map((row) => !row || row.some(Boolean)).lastIndexOf(true);
  /** @type {number[] | null} */
  let before = null;
  rows.slice(0, lastReal < 0 ? undefined : lastReal + 1).forEach((row, place) => {
    const broken = row && (before || place === 0) && brokenRule(row, before);
    if (broken) faults.push(faultAt(lines[place], spanOf(broken[0]), broken[1]));
    before = row ?? before;
  });
  return faults;
}

/** @param {Line} line @param {number} count @param {boolean} isNumbered */
export function sizeFaults(line, count, isNumbered) {
  const { faults, values } = readValues(line, count, { isSizes: true, isNumbered });
  const negative = values?.findIndex((size) => size < 0) ?? -1;
  if (negative < 0) return faults;
  return [...faults, faultAt(line, spanOf(negative), "a unit's size cannot be negative.")];
}

/** @param {Line} line */
export function caseFaults(line) {
  const { faults, values } = readValues(line, 2);
  if (!values) return faults;
  const [p, q] = values;
  const both = `p is ${plain(p)} and q is ${plain(q)}`;
  const outside = values.findIndex((rate) => rate < 0 || rate > 1);
  if (outside >= 0) {
    const words = `${both}, but a probability lies from 0 to 1. Punch 2% as .02.`;
    faults.push(faultAt(line, spanOf(outside), words));
  } else if (Math.abs(settled(p + q - 1)) > RATE_TOLERANCE) {
    const words = `${both}, which add up to ${plain(p + q)}. They must add up to 1.`;
    faults.push(faultAt(line, spanOf(p === 0 ? 0 : 1), words));
  }
  return faults;
}
