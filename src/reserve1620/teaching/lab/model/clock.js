// How long a deck would have run in 1966: the estimate of job1966/clock.py, in its words.
import { given } from "./given.js";
import { counted } from "./numbers.js";

const SECONDS_IN = Object.entries({ day: 86_400, hour: 3_600, minute: 60 });
const FEWEST_OF_A_UNIT = 2; // "1 minute" is too coarse.

/** A half goes to the even number, as in Python. @param {number} value */
const nearest = (value) => (value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value));

/** @param {number} seconds */
function timeInWords(seconds) {
  const [unit, length] = SECONDS_IN.find(([, each]) => seconds >= FEWEST_OF_A_UNIT * each) ?? [
    "second",
    1,
  ];
  return counted(nearest(seconds / length), unit);
}

/** @param {import("./work.js").Work} work That of a sound deck, with every unit added. */
export function runningTime({ cards, readings, rowsMade }) {
  const computing = rowsMade * given.seconds.row;
  const punching = cards.length * given.seconds.punch;
  const seconds = computing + punching + readings.length * given.seconds.read;
  const [run, compiling] = [seconds, given.seconds.compile].map(timeInWords);
  const before = run.endsWith(" minutes") ? compiling.replace(" minutes", "") : compiling;
  const [first, second] = [computing, punching].map((part) => nearest((part / seconds) * 100));
  return (
    `On a 1620 Model 1 this job would have run for about ${run}, after about ${before} for ` +
    `compiling; of the run, an estimated ${first}% is computing and ${second}% is punching.`
  );
}
