// The facts that page.py has written into the page, so that no script has a copy of them.

/** @typedef {{field: string, printed: string, punched: string, evidence: string}} Slip */
/**
 * @typedef {object} Print A printout of a deck's cards.
 * @property {string} name
 * @property {string} deck
 * @property {Record<string, Slip[] | null>} slips By "L M", each record that differs. One that is
 *   missing is null.
 */
/**
 * @typedef {object} Given What the Python package has put in the page.
 * @property {number[]} rows The rows of a card, from the top.
 * @property {Record<string, number[]>} holes The rows that are punched for each character.
 * @property {string[]} loop The FORTRAN statements that add one unit.
 * @property {{table: number, all: number}} mostRows
 * @property {number} rowsPerCard What a punched card counts for against `mostRows.all`.
 * @property {{row: number, punch: number, read: number, compile: number}} seconds On a 1620.
 * @property {Record<string, string>} decks
 * @property {Print[]} prints
 * @property {string} address Where the page opens, if its own address names no plant.
 */

/** @type {Given} */
export const given = JSON.parse(document.getElementById("data")?.textContent ?? "");
