// Shows the paragraphs, tables and pictures of a Word file, as the server has read them back.
import { element } from "../static/common/dom.js";

const TAGS = { bold: "b", italic: "i", superscript: "sup" };
const MIN_ZOOM = 0.65;
const INDENT = 1.8; // em, for each level of a list

export const contentElements = (content) => content.map((each) => (each.rows ? tableElement(each) : paragraphElement(each)));

function paragraphElement({ style, alignment, level, marker, runs }) {
  const heading = style.match(/^Heading (\d)/)?.[1];
  const made = heading ? element("p", { role: "heading", ariaLevel: Number(heading) + 2 }) : element("p");
  made.dataset.style = style.toLowerCase();
  Object.assign(made.style, { textAlign: alignment, marginLeft: `${level * INDENT}em` });
  if (marker) made.append(element(level ? "span" : "sup", { className: level ? "marker" : "" }, `${marker} `));
  made.append(...runs.map(runNode));
  return made;
}

function runNode({ text, marks, picture, share }) {
  if (!picture) return marks.reduce((inner, mark) => element(TAGS[mark], {}, inner), text);
  const image = element("img", { src: picture, alt: "" });
  image.style.width = `${100 * share}%`;
  return image;
}

// Sets a wide table in smaller type, as Word does. One that is still too wide scrolls.
export function fitTables(paper) {
  for (const frame of paper.querySelectorAll(".table")) {
    const table = frame.firstElementChild;
    table.style.zoom = Math.max(Math.min(frame.clientWidth / (table.offsetWidth + 1), 1), MIN_ZOOM);
    frame.classList.toggle("wide", frame.scrollWidth > frame.clientWidth + 1);
  }
}

function tableElement({ rows, headerRows }) {
  const cellOf = (tag) => ({ rowSpan, columnSpan, content }) => element(content.length ? tag : "td", { rowSpan, colSpan: columnSpan }, ...contentElements(content));
  const table = element("table", {}, ...rows.map((cells, row) => element("tr", {}, ...cells.map(cellOf(row < headerRows ? "th" : "td")))));
  return element("div", { className: "table", tabIndex: 0 }, table);
}
