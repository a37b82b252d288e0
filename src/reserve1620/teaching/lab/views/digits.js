// What eight digits cost: the digits that the 1620 drops, and where its result leaves the exact one.
import { html } from "./dom.js";
import { IBM_1620, exponentOf, mantissaOf, powerOf, punched, valueOf } from "../model/machine.js";
import { termsOf } from "../model/merge.js";
import { plain } from "../model/numbers.js";

/** @typedef {import("./dom.js").Child} Child */
/** @typedef {{name: string, word: number, dropped: string}} Result A product or a sum. */

/**
 * The digits of a true result past those that a word keeps.
 * @param {number} word @param {bigint} digits
 */
function droppedFrom(word, digits) {
  const all = String(digits);
  const isCutFromThem = String(mantissaOf(word)) === all.slice(0, 8);
  return isCutFromThem ? all.slice(8).replace(/0+$/, "") : "";
}

/**
 * The two products and the sum that make a row.
 * @param {import("../model/merge.js").Step} step @param {number} row @returns {Result[]}
 */
export function resultsOf(step, row) {
  const terms = termsOf(step, row);
  const products = [step.unit.p, step.unit.q].map((rate, place) => {
    const word = IBM_1620.multiply(rate, terms[place]);
    const digits = BigInt(mantissaOf(rate)) * BigInt(mantissaOf(terms[place]));
    const name = `${plain(valueOf(rate))} × ${plain(valueOf(terms[place]))}`;
    return { name, word, dropped: droppedFrom(word, digits) };
  });
  const least = Math.min(...products.map(({ word }) => exponentOf(word)));
  const [first, second] = products.map(
    ({ word }) => BigInt(mantissaOf(word)) * 10n ** BigInt(exponentOf(word) - least),
  );
  const word = step.table.chances[row];
  return [...products, { name: "Their sum, CP", word, dropped: droppedFrom(word, first + second) }];
}

/** A result with its dropped digits struck out. @param {Result} result @returns {Child[]} */
export function struckOut({ word, dropped }) {
  const [kept, power] = punched(word).split("E");
  return [kept, dropped ? html("del", {}, dropped) : "", `E${power}`];
}

/**
 * An exact value to twelve digits, underlined from where it leaves a word.
 * @param {number} value @param {number} word @returns {Child[]}
 */
export function besideWord(value, word) {
  if (value === 0) return [punched(0)];
  const [mantissa, exponent] = value.toExponential(11).split("e");
  const [digits, power] = [`.${mantissa.replace(".", "")}`, powerOf(Number(exponent) + 1)];
  const kept = punched(word).split("E")[0].padEnd(digits.length, "0");
  const from = [...digits].findIndex((digit, place) => digit !== kept[place]);
  if (from < 0) return [digits, power];
  return [digits.slice(0, from), html("u", {}, digits.slice(from)), power];
}
