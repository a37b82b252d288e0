// What can be wrong with the way that a card is punched, as in job1966/card_faults.py. Each fault
// names the card and the columns that `reserve1620 run` names.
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
import { plain, quoted } from "./numbers.js";

/** @typedef {import("./fields.js").Span} Span */
/** @typedef {{number: number, text: string}} Line A card, without its last blanks. */
/** @typedef {{card: number, words: string}} Fault */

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

/**
 * A number that runs past a column, as the 5 of 15MW may.
 * @param {string} text @param {number} end
 */
const overrun = (text, end) =>
  straddler(text.slice(0, end) + text.slice(end).split(/[a-z]{2}/i)[0], end);

/**
 * The first fault that throws a card out of its columns.
 * @param {Line} line @param {number} count
 */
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
function neverRead(line, span) {
  const unread = quoted(columnsOf(line.text, span));
  const stops = `the machine stops at column ${span[0]}, and never reads ${unread}.`;
  return faultAt(line, span, `${stops} Take it out, or correct the counts on card 1.`);
}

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
export function readValues(line, count, { isSizes = false, isNumbered = true } = {}) {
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
