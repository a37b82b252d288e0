// Part 4: a whole deck from a file, or to one.
import { withoutPlant } from "../model/address.js";
import { linesOf, textOfLines } from "../model/deck.js";
import { byId, download, fill, inputById } from "./dom.js";
import { quoted } from "../model/numbers.js";
import { LONGEST_DECK } from "../model/work.js";

/** @typedef {import("../model/work.js").Page} Page */

const BYTES_A_CHARACTER = 2; // At most, in UTF-16.

/** A file as Notepad and its like save it. @param {Uint8Array} bytes */
function textOfFile(bytes) {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text;
}

/**
 * Make some cards the plant, in place of the old plant and its load.
 * @param {Page} page @param {string[]} cards
 */
export function openDeck(page, cards) {
  page.visit({ ...withoutPlant(page.state), load: undefined, deck: textOfLines(cards) });
}

/** @param {Page} page @param {File} file */
async function openFile(page, file) {
  const bytes = await file.slice(0, BYTES_A_CHARACTER * (LONGEST_DECK + 2)).arrayBuffer();
  // A form feed and a closing Ctrl-Z take no column.
  const text = textOfFile(new Uint8Array(bytes)).replaceAll("\f", "").replaceAll("\x1a", "");
  const isText = !/[^\P{Cc}\t\r\n]/u.test(text); // It has no other control codes.
  if (isText && text.trim() && text.length <= LONGEST_DECK) {
    const lines = linesOf(text);
    // An archive may keep a deck as records of 80 characters, with no line ends.
    openDeck(page, lines.length > 1 ? lines : (lines[0].match(/.{1,80}/g) ?? lines));
    fill("opened", `Opened ${quoted(file.name)}.`);
  } else {
    const rule = "A deck is a short file of plain text, in UTF-8 or UTF-16.";
    fill("opened", `${quoted(file.name)} is not a deck, so nothing has changed. ${rule}`);
  }
}

/** @param {Page} page */
export function watchDeckFile(page) {
  const chooser = inputById("deck-file");
  byId("open-deck").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0];
    if (file)
      openFile(page, file).catch(() => fill("opened", `${quoted(file.name)} cannot be read.`));
    chooser.value = ""; // So that the same file can be opened again.
  });
  byId("save-deck").addEventListener("click", () => {
    download(`${page.state.sheet ?? "plant"}.deck`, page.work.text ?? "");
  });
}
