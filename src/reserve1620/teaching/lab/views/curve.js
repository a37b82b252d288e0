// The cumulative curve on a log scale, with the reserve and the outages that lose load.
import { svg } from "./dom.js";
import { plain } from "../model/numbers.js";

const HEIGHT = 330;
const [LEFT, TOP, BOTTOM] = [62, 26, 284];
const DECADES_SHOWN = 10;

/** Round numbers from 0 to a span. @param {number} span @param {number} most */
function ticks(span, most) {
  const power = 10 ** Math.floor(Math.log10(span / most));
  const step = [1, 2, 5].map((n) => n * power).find((n) => span / n <= most) ?? 10 * power;
  return Array.from({ length: Math.floor(span / step) + 1 }, (_, n) => n * step);
}

/**
 * @param {string} text @param {number} x @param {number} y @param {string} anchor
 * @param {string} style
 */
const label = (text, x, y, anchor, style = "") =>
  svg("text", { x, y, "text-anchor": anchor, class: style }, text);

/**
 * @param {import("../model/work.js").Risk} risk
 * @param {number} width In pixels, so that the labels keep their size on a phone.
 */
export function drawCurve({ table, reserve, row, lolp }, width) {
  const right = width - 14;
  const all = table.levels.map((level, n) => [level, table.chances[n]]).filter(([, p]) => p > 0);
  const needed = lolp > 0 ? Math.ceil(-Math.log10(lolp)) + 1 : 0;
  const lowest = all.reduce((most, [, p]) => Math.max(most, Math.ceil(-Math.log10(p))), 1);
  const decades = Math.min(lowest, Math.max(DECADES_SHOWN, needed));
  const points = all.filter((_, n) => n === 0 || all[n - 1][1] >= 10 ** -decades);
  const widest =
    1.04 * points.reduce((most, [level]) => Math.max(most, level), Math.max(reserve, 0)) || 1;
  /** @param {number} level */
  const x = (level) => LEFT + (Math.max(level, 0) / widest) * (right - LEFT);
  /** @param {number} p */
  const y = (p) => TOP + Math.max(0, Math.min(-Math.log10(p) / decades, 1)) * (BOTTOM - TOP);

  const chart = svg("svg", {
    viewBox: `0 0 ${width} ${HEIGHT}`,
    role: "img",
    "aria-label": "The chance of each outage or more falls in steps as the outage grows.",
  });
  chart.append(
    svg("rect", {
      class: "shade",
      x: x(reserve),
      y: TOP,
      width: right - x(reserve),
      height: BOTTOM - TOP,
    }),
  );
  for (const decade of ticks(decades, 6).filter(Number.isInteger)) {
    const top = y(10 ** -decade);
    const text = decade < 5 ? plain(10 ** -decade) : `1e-${decade}`;
    chart.append(
      svg("path", { class: "grid", d: `M${LEFT} ${top}H${right}` }),
      label(text, LEFT - 6, top + 4, "end"),
    );
  }
  for (const level of ticks(widest, width / 70))
    chart.append(label(plain(level), x(level), BOTTOM + 18, "middle"));
  const stairs = points.map(([level, p], n) =>
    n ? `V${y(p)}H${x(level)}` : `M${x(level)} ${y(p)}`,
  );
  const side = label("Chance of that or more", 0, 0, "middle");
  side.setAttribute("transform", `translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)`);
  const isLate = x(reserve) > (LEFT + right) / 2;
  chart.append(
    side,
    label("MW out", (LEFT + right) / 2, HEIGHT - 6, "middle"),
    svg("path", { class: "stairs", d: stairs.join("") }),
    svg("path", { class: "reserve", d: `M${x(reserve)} ${TOP - 6}V${BOTTOM}` }),
    label(
      reserve < 0 ? "no reserve" : `reserve: ${plain(reserve)} MW`,
      x(reserve),
      TOP - 10,
      isLate ? "end" : "start",
      "named",
    ),
  );
  if (right - x(reserve) > 90)
    chart.append(label("load is lost", right - 6, TOP + 18, "end", "lost"));
  for (const [level, p] of points.length <= 40 ? points : []) {
    chart.append(svg("circle", { class: "row", cx: x(level), cy: y(p), r: 3 }));
  }
  if (lolp > 0)
    chart.append(svg("circle", { class: "answer", cx: x(table.levels[row]), cy: y(lolp), r: 6 }));
  return chart;
}
