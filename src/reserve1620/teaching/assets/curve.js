// The cumulative curve on a log scale. The axes are those of the case's last table, so it grows.
const CHART = { width: 420, height: 250, left: 66, right: 408, top: 14, bottom: 204 };

function ticks(span, most) {
  const power = 10 ** Math.floor(Math.log10(span / most));
  const step = [1, 2, 5, 10].map((n) => n * power).find((n) => span / n <= most);
  return Array.from({ length: Math.floor(span / step) + 1 }, (_, n) => Number((n * step).toPrecision(6)));
}

function drawCurve(before, now, whole) {
  const points = (rows) => rows.map((row) => row.map(Number)).filter(([, chance]) => chance > 0);
  const all = [...points(whole), ...points(before), ...points(now)];
  const widest = all.reduce((most, [level]) => Math.max(most, level), 0) || 1;
  const decades = Math.ceil(all.reduce((most, [, chance]) => Math.max(most, -Math.log10(chance)), 1));
  const x = (level) => CHART.left + (level / widest) * (CHART.right - CHART.left);
  const y = (chance) => CHART.top - (Math.log10(chance) / decades) * (CHART.bottom - CHART.top);
  const stairs = (rows) => points(rows)
    .map(([level, chance], n) => (n ? `V${y(chance)}H${x(level)}` : `M${x(level)} ${y(chance)}`)).join("");
  const label = (text, left, top, anchor, more = {}) => svg("text", { x: left, y: top, "text-anchor": anchor, ...more }, text);

  const chart = svg("svg", {
    viewBox: `0 0 ${CHART.width} ${CHART.height}`, role: "img",
    "aria-label": "The probability of each outage or more, on a log scale",
  });
  for (const decade of ticks(decades, 5).filter(Number.isInteger)) {
    const top = y(10 ** -decade);
    chart.append(svg("path", { class: "grid", d: `M${CHART.left} ${top}H${CHART.right}` }),
      label(decade ? `1e-${decade}` : "1", CHART.left - 6, top + 4, "end"));
  }
  for (const level of ticks(widest, 5)) {
    chart.append(svg("path", { class: "grid", d: `M${x(level)} ${CHART.top}V${CHART.bottom}` }),
      label(`${level}`, x(level), CHART.bottom + 17, "middle"));
  }
  chart.append(
    label("Capacity outage (MW)", (CHART.left + CHART.right) / 2, CHART.height - 9, "middle"),
    label("Probability of that or more", -(CHART.top + CHART.bottom) / 2, 15, "middle", { transform: "rotate(-90)" }),
    svg("path", { class: "before", d: stairs(before) }),
    svg("path", { class: "now", d: stairs(now) }));
  const newest = points(now).at(-1);
  if (newest) chart.append(svg("circle", { class: "dot", cx: x(newest[0]), cy: y(newest[1]), r: 4 }));
  return chart;
}
