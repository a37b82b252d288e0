// Building blocks, and the drawing of a punched card. Text only ever enters the page as text.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) node.append(child);
  return node;
}
const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

// The parser gives an svg element its namespace, so the page need not name one.
const namespace = Object.assign(document.createElement("div"), { innerHTML: "<svg></svg>" }).firstChild.namespaceURI;
const svg = (tag, attributes, ...children) => filled(document.createElementNS(namespace, tag), attributes, children);

const MARGIN = 24, COLUMN = 10, ROW = 26, FIRST_ROW = 40, CARD_WIDTH = 848, CARD_HEIGHT = 362;
const COLUMN_CENTRES = Array.from({ length: 80 }, (_, column) => MARGIN + COLUMN * (column + 0.5));

function drawCard(text, label) {
  const card = svg("svg", { viewBox: `0 0 ${CARD_WIDTH} ${CARD_HEIGHT}`, role: "group", "aria-label": label },
    svg("path", { class: "stock", d: `M20 1H${CARD_WIDTH - 1}V${CARD_HEIGHT - 1}H1V34Z` }));
  const ink = svg("g", { "aria-hidden": true });
  data.rows.forEach((row, place) => {
    const y = FIRST_ROW + place * ROW + 12;
    if (row < 10) ink.append(svg("text", { class: "digits", x: COLUMN_CENTRES.join(" "), y }, `${row}`.repeat(80)));
  });
  [...text].forEach((character, column) => {
    if (character === " " || column >= 80) return;
    ink.append(svg("text", { class: "printed", x: COLUMN_CENTRES[column], y: 24 }, character));
    for (const row of data.holes[character] ?? []) {
      ink.append(svg("rect", {
        class: "hole", x: COLUMN_CENTRES[column] - 3.5, y: FIRST_ROW + data.rows.indexOf(row) * ROW,
        width: 7, height: 16, "data-column": column + 1, "data-row": row,
      }));
    }
  });
  card.append(ink);
  return card;
}

function drawDeckCard({ number, role, text, fields }) {
  const resting = `Card ${number}: ${role}`;
  const caption = html("figcaption", {}, resting);
  const card = drawCard(text, `Card ${number}`);
  const say = (words) => {
    caption.textContent = words;
    caption.classList.toggle("reading", words !== resting);
  };
  for (const [start, stop, name, value] of fields) {
    const reading = `Columns ${start + 1}-${stop}, ${name}: read as ${value}`;
    const field = svg("rect", {
      class: "field", x: MARGIN + start * COLUMN, y: 6, width: (stop - start) * COLUMN, height: CARD_HEIGHT - 12,
      tabindex: 0, role: "img", "aria-label": reading,
    });
    for (const event of ["pointerenter", "focus"]) field.addEventListener(event, () => say(reading));
    field.addEventListener("blur", () => say(resting));
    field.addEventListener("pointerleave", () => field === document.activeElement || say(resting));
    card.append(field);
  }
  return html("figure", {}, card, caption);
}
