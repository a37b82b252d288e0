// Plants for a class: four units and a load that can be worked by hand. Teachers keep these
// numbers and their keys, so a number must give the same plant in every release.

/**
 * The plant of a numbered worksheet, for `sheet=`.
 *
 * There are 7 × 6 × 5 = 210 sets of sizes. A stride with no factor in common with 210 visits each
 * once, and gives neighbours unlike plants. The two like units come first, so that step 2 has a tie.
 * A rate has three places, so that the 1620 must drop digits. It is above .04, so that a forgotten
 * p stands out from rounding. The reserve is a level of the table, so that the student must decide
 * whether that row counts.
 * @param {number} number
 */
export function plantOfSheet(number) {
  const sizes = (number * 101) % 210;
  const small = 10 + 5 * (sizes % 7);
  const middle = small + 5 + 5 * (Math.floor(sizes / 7) % 6);
  const large = middle + 5 + 5 * Math.floor(sizes / 42);
  const rate = `.0${41 + 4 * ((number * 7) % 11)}`;
  const reserve = number % 2 === 0 ? large : small + middle;
  return {
    sheet: String(number),
    units: `2x${small}@${rate},1x${middle}@${rate},1x${large}@${rate}`,
    load: String(2 * small + middle + large - reserve),
  };
}

/**
 * The plant for `student=`, a second series that stored links use. Two numbers may give one plant.
 * @param {number} seed
 */
export function plantOfStudent(seed) {
  let state = Math.imul(seed, 2654435761) >>> 0;
  /** A whole number from 0 to below `count`. @param {number} count */
  function draw(count) {
    state = (Math.imul(state ^ (state >>> 15), 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  }
  const small = 10 + 5 * draw(6);
  const middle = small + 5 + 5 * draw(5);
  const large = middle + 5 + 5 * draw(6);
  const rate = `.0${2 + draw(8)}`;
  const reserve = large + 5 * draw(4);
  return {
    units: `1x${large}@${rate},1x${middle}@${rate},2x${small}@${rate}`,
    load: String(large + middle + 2 * small - reserve),
  };
}
