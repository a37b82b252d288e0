// Say what is wrong with a deck that has failed, as job1966/diagnosis.py does. A count may be the
// mistake, so the cards are sorted by what they look like.
import { faultAt, hasEighthSize, isFull } from "./faults.js";
import {
  SEQUENCE_START,
  beforeRemark,
  byColumns,
  isBlank,
  isCountsCard,
  isRemark,
  valuesMeant,
} from "./loose.js";
import {
  COUNT_NAMES,
  COUNT_WIDTH,
  FIELD_WIDTH,
  SIZES_PER_CARD,
  countsOf,
  sizesByCard,
  spanOf,
} from "./fields.js";
import { counted, quoted } from "./numbers.js";
import { caseFaults, noClosingRow, sizeFaults, tableFaults } from "./rules.js";

/** @typedef {import("./faults.js").Fault} Fault */
/** @typedef {import("./faults.js").Line} Line */

const [ROWS, UNITS, CASES] = [0, 1, 2]; // The places of the counts.
const ALL_COUNTS = spanOf(0, COUNT_NAMES.length * COUNT_WIDTH);

/** @param {Line} line */
function looksLikeRow({ text }) {
  const row = valuesMeant(text, 4) ?? [];
  return row.length === 4 && row[0] === row[1] && row[2] === row[3] && row[2] <= 1;
}

/** @param {Line} line */
function looksLikeCase({ text }) {
  const rates = valuesMeant(text, 2) ?? [];
  return rates.length > 0 && rates.length <= 2 && Math.max(...rates) <= 1;
}

/** @param {Line | undefined} line */
const isZeros = (line) => Boolean(line && valuesMeant(line.text, 4)?.every((value) => value === 0));

/**
 * How many lines pass a test, before one fails.
 * @param {Line[]} lines @param {(line: Line) => boolean} test
 */
export function runOf(lines, test) {
  const failing = lines.findIndex((line) => !test(line));
  return failing < 0 ? lines.length : failing;
}

/** Only a card with room to spare shows that a deck's cards are numbered. @param {Line[]} lines */
export const isNumbered = (lines) =>
  lines.some(({ text }) => !isFull(text) && text[SEQUENCE_START]);

/** The cards of a deck that has failed, and the faults that have been found in them so far. */
class Diagnosis {
  /** @param {Line[]} lines From its card of counts, up to the next deck. */
  constructor([first, ...others]) {
    this.first = first;
    this.counts = countsOf(first.text);
    this.data = others.filter(({ text }) => !isRemark(text));
    /** Any blank line may be the closing row. Its key is the number of data cards before it. */
    this.blanks = new Map();
    for (const blank of others.filter(({ text }) => isBlank(text)).reverse()) {
      this.blanks.set(this.data.filter(({ number }) => number < blank.number).length, blank);
    }
    this.passedOver = others.find(({ text }) => isRemark(text));
    this.isNumbered = isNumbered([first, ...this.data]);
    /** @type {Fault[]} */
    this.faults = [];
  }

  allFaults() {
    const [rows, rest] = this.takeRows();
    this.faults.push(...tableFaults(rows, this.counts[ROWS]));
    const firstCase = this.placeOfCases(rest);
    this.checkSizes(rest.slice(0, firstCase));
    return [...this.faults, ...rest.slice(firstCase).flatMap(caseFaults)];
  }

  /** @param {number} place Of the count. @param {string} evidence */
  wrongCount(place, evidence) {
    const reads = `the count of ${COUNT_NAMES[place]} is ${this.counts[place]}`;
    const aside = this.passedOver ? ` (card ${this.passedOver.number} holds no values)` : "";
    const words = `${reads}, but ${evidence}${aside}. Correct the count, or the cards.`;
    this.faults.push(faultAt(this.first, spanOf(place, COUNT_WIDTH), words));
  }

  /** @param {string} wanted */
  endsEarly(wanted) {
    if (this.faults.at(-1)?.card === this.first.number) return;
    const ends = `the deck ends at card ${(this.data.at(-1) ?? this.first).number}`;
    const words = `${ends}, and with these counts the machine waits for ${wanted}.`;
    this.faults.push(faultAt(this.first, ALL_COUNTS, words));
  }

  /** The cards of the starting table, and the cards after them. */
  takeRows() {
    const { data, blanks } = this;
    const [count, units, cases] = this.counts;
    const [last, cardsAfter] = [count - 1, sizesByCard(units).length + cases];
    /** @param {number} place */
    const cutAt = (place) => [data.slice(0, place), data.slice(place)];
    const isPunched = isZeros(data[last]);
    // If both a blank line and a card of zeros could close the table, the cards left over decide.
    const spare = data.length - last - cardsAfter;
    const isRowShort = !isPunched && spare > 0 && looksLikeRow(data[last]);
    if (blanks.has(last) && (!isPunched || spare === 0) && !isRowShort) {
      return [[...data.slice(0, last), blanks.get(last)], data.slice(last)];
    }
    if (isPunched) return cutAt(count);

    const found = runOf(data, looksLikeRow);
    const closing = data.findIndex(isZeros);
    if (closing >= 0 && (closing <= found || closing > last)) {
      this.wrongCount(ROWS, `the zeros that close the table are row ${closing + 1}`);
      return cutAt(closing + 1);
    }
    if (spare === 1 && found <= last) return cutAt(count); // The closing row is spoilt.
    if (found === 0 || found === data.length) {
      this.endsEarly("the zeros that close the table");
      return [data.slice(0, count), []];
    }
    if (blanks.has(found)) this.wrongCount(ROWS, `a blank card closes it, as row ${found + 1}`);
    else this.faults.push(noClosingRow(data[found - 1]));
    return [[...data.slice(0, found), { ...data[found - 1], text: "" }], data.slice(found)];
  }

  /** Where the cases begin. @param {Line[]} rest The cards after the starting table. */
  placeOfCases(rest) {
    const sizeCards = sizesByCard(this.counts[UNITS]).length;
    if (rest.length === sizeCards + this.counts[CASES]) return sizeCards;
    const atEnd = runOf(rest.slice(1).reverse(), looksLikeCase);
    const cases = atEnd || Math.max(rest.length - sizeCards, 0);
    if (cases === 0) this.endsEarly(rest.length > 0 ? "case 1" : "the sizes of the units");
    else if (cases !== this.counts[CASES]) {
      this.wrongCount(CASES, `the deck has ${counted(cases, "case")}`);
    }
    return rest.length - cases;
  }

  /** @param {Line[]} lines The cards of sizes. */
  checkSizes(lines) {
    const units = this.counts[UNITS];
    const wanted = sizesByCard(units);
    const held = lines.map(({ text }, place) => {
      const isLegible = !hasEighthSize(text, this.isNumbered) && byColumns(beforeRemark(text));
      return (isLegible && valuesMeant(text, wanted[place] ?? SIZES_PER_CARD)) || null;
    });
    const isLegible = held.every((sizes) => sizes && sizes.length <= SIZES_PER_CARD);
    const sizes = held.flatMap((onCard) => onCard ?? []);
    const short = held.findIndex((onCard) => onCard && onCard.length < SIZES_PER_CARD);
    /** @param {number} count */
    const faultsFor = (count) => sizeFaults(lines, count, this.isNumbered);
    const isMiscounted = sizes.length < units || sizes.slice(units).some(Boolean);
    const hasGap = short >= 0 && (short < lines.length - 1 || lines.length > wanted.length);
    const hasOtherLength = lines.length > 0 && lines.length !== wanted.length;

    if (isLegible && sizes.length > 0 && isMiscounted) {
      this.wrongCount(UNITS, `the cards hold ${counted(sizes.length, "size")}`);
      this.faults.push(...faultsFor(sizes.length));
    } else if (isLegible && hasGap) {
      const start = (held[short]?.length ?? 0) * FIELD_WIDTH;
      const words =
        "sizes go seven to a card, and the machine reads a blank field as a unit of 0 MW.";
      this.faults.push(faultAt(lines[short], [start, SIZES_PER_CARD * FIELD_WIDTH], words));
    } else if (hasOtherLength && faultsFor(units).length === 0) {
      this.wrongCount(UNITS, `the deck has ${counted(lines.length, "card")} of sizes`);
    } else this.faults.push(...faultsFor(units));
  }
}

/** The faults of a deck that is not sound as it stands. @param {Line[]} lines */
export function diagnose(lines) {
  const [first] = lines;
  const counts = countsOf(first.text);
  const isInColumns = isCountsCard(first.text) && !/^ \d/.test(first.text.slice(ALL_COUNTS[1]));
  if (isInColumns && !counts.includes(0)) return new Diagnosis(lines).allFaults();
  const span = isInColumns ? spanOf(counts.indexOf(0), COUNT_WIDTH) : ALL_COUNTS;
  const typed = first.text ? quoted(first.text) : "this blank card";
  const rule = "A deck begins with three counts of 1 or more, which end in columns 2, 4 and 6.";
  return [
    faultAt(first, span, `the machine reads ${typed} as the counts ${counts.join(", ")}. ${rule}`),
  ];
}
