// The facts that page.py has written into the page, so that no script has a copy of them.

/**
 * @typedef {object} Print A printout of a deck's cards.
 * @property {string} name
 * @property {string} deck
 * @property {Record<string, string[] | null>} slips By "L M", each record that differs: its
 *   printed CP, and then its other differences. A record that is missing is null.
 */
/**
 * @typedef {object} Given What the Python package has put in the page.
 * @property {number[]} rows The rows of a card, from the top.
 * @property {Record<string, number[]>} holes The rows that are punched for each character.
 * @property {string[]} loop The FORTRAN statements that add one unit.
 * @property {{table: number, all: number}} mostRows
 * @property {number} rowsPerCard What a punched card counts for against `mostRows.all`.
 * @property {Record<string, string>} decks
 * @property {Print[]} prints
 * @property {string} address Where the page opens, if its own address names no plant.
 */

/** @type {Given} */
export const given = JSON.parse(document.getElementById("data")?.textContent ?? "");
