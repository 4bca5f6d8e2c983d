// The scan, set upright, with the boxes of its lines, blocks and omissions.
import { byId, setAttributes, shape } from "../common/dom.js";
import { rectangleOf, turned, viewBoxOf } from "../common/geometry.js";

const ZOOM_STEP = 1.25;
const [MIN_ZOOM, MAX_ZOOM] = [0.4, 8];
const LABEL_SIZE = 1 / 36; // of the page's width
const LABEL_LENGTH = 40; // characters
const CLOSE_UP_LINES = 3.5; // heights of a line
const [svg, viewport] = [byId("scan"), byId("viewport")];
const [image, blockBoxes, lineBoxes, omissionBoxes, labels] = ["image", "g", "g", "g", "g"].map((tag) => shape(tag));
export const sheet = shape("g", {}, image, blockBoxes, lineBoxes, omissionBoxes); // in pixels of the page
let zoom = 1;

function outline(box, kind, onClick) {
  const rect = shape("rect", { ...rectangleOf(box), class: kind });
  if (onClick) rect.addEventListener("click", onClick);
  return rect;
}

export function showScan(id, { width, height, quarters }) {
  const href = `pages/${id}/view`;
  svg.setAttribute("viewBox", viewBoxOf(turned([0, 0, width, height], quarters)));
  sheet.setAttribute("transform", `rotate(${90 * quarters})`);
  if (image.getAttribute("href") !== href) setAttributes(image, { href, width, height, preserveAspectRatio: "none" });
  if (!sheet.isConnected) svg.replaceChildren(sheet, labels);
}

export const clearScan = () => svg.replaceChildren();

// Returns a picture of a part of the scan that is shown.
export function croppedScan(box, quarters) {
  const window = shape("svg", { ...rectangleOf(box), viewBox: viewBoxOf(box) }, image.cloneNode());
  const content = shape("g", { transform: `rotate(${90 * quarters})` }, window);
  return shape("svg", { viewBox: viewBoxOf(turned(box, quarters)), preserveAspectRatio: "xMinYMid" }, content);
}

// Returns an element that shows the scan round a cell, and `show(cell, line)`, which takes their boxes.
export function closeUp(quarters) {
  const frame = shape("rect");
  const element = shape("svg", {}, shape("g", { transform: `rotate(${90 * quarters})` }, image.cloneNode(), frame));
  const show = (cell, line) => {
    const [[left, top, right, bottom], row] = [turned(cell, quarters), turned(line, quarters)];
    const reach = Math.max(CLOSE_UP_LINES * (row[3] - row[1]) - (bottom - top), 0) / 2;
    setAttributes(frame, rectangleOf(cell));
    element.setAttribute("viewBox", viewBoxOf([left, top - reach, right, bottom + reach]));
  };
  return { element, show };
}

// `pick` is called with ".block" or ".omission", and the index of the one that was clicked.
export function showLayout({ blocks, omissions, quarters }, pick) {
  const { x, y, width } = svg.viewBox.baseVal;
  const size = LABEL_SIZE * width;
  const number = ({ box }, index) => {
    const [left, top] = turned(box, quarters);
    return shape("text", { x: Math.max(left - size / 3, x + size), y: top + size * 0.8, class: "number" }, index + 1);
  };
  const reading = ({ box, text }) => {
    const [left, top, right] = turned(box, quarters);
    const [edge, anchor] = left < x + width / 2 ? [left, "start"] : [right, "end"];
    const shown = text.length > LABEL_LENGTH ? `${text.slice(0, LABEL_LENGTH)}…` : text;
    return shape("text", { x: edge, y: Math.max(top - size / 3, y + size), "text-anchor": anchor, class: "reading" }, shown);
  };
  blockBoxes.replaceChildren(...blocks.map(({ box, role }, index) => outline(box, `region ${role}`, () => pick(".block", index))));
  omissionBoxes.replaceChildren(...omissions.map(({ box }, index) => outline(box, "left-out", () => pick(".omission", index))));
  setAttributes(labels, { "font-size": size, "stroke-width": size / 4 }).replaceChildren(...blocks.map(number), ...omissions.map(reading));
}

export function showBoxes(lines, current) {
  const doubts = lines.flatMap((line) => line.marks).filter(({ box }) => box);
  lineBoxes.replaceChildren(
    ...doubts.map(({ box }) => outline(box, "doubt")),
    ...lines.flatMap((line) => (line.cells.length ? line.cells : [line]).map(({ box }, part) => {
      const isCurrent = line === current && part === line.part;
      return outline(box, line.state + (isCurrent ? " current" : ""), () => line.focusPart(part));
    })),
  );
}

export const revealCurrent = () => reveal(lineBoxes.querySelector(".current"));
export const revealOmission = (index) => reveal(omissionBoxes.children[index]);

export function reveal(rect) {
  const [box, view] = [rect?.getBoundingClientRect(), viewport.getBoundingClientRect()];
  if (box && (box.top < view.top || box.bottom > view.bottom)) {
    viewport.scrollTop += (box.top + box.bottom - view.top - view.bottom) / 2;
  }
  if (box && box.width < view.width && (box.left < view.left || box.right > view.right)) {
    viewport.scrollLeft += (box.left + box.right - view.left - view.right) / 2;
  }
}

// `steps` of 0 fits the page's width.
export function zoomBy(steps) {
  const before = zoom;
  zoom = steps ? Math.min(Math.max(zoom * ZOOM_STEP ** steps, MIN_ZOOM), MAX_ZOOM) : 1;
  const [x, y] = [viewport.clientWidth / 2, viewport.clientHeight / 2];
  const middle = [(viewport.scrollLeft + x) / before, (viewport.scrollTop + y) / before];
  svg.style.width = `${100 * zoom}%`;
  viewport.scrollTo(middle[0] * zoom - x, middle[1] * zoom - y);
  document.body.style.setProperty("--zoom", Math.min(Math.max(zoom, 1), 2));
  byId("zoom-fit").textContent = `${Math.round(100 * zoom)}%`;
}

viewport.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  if (event.deltaY) zoomBy(-Math.sign(event.deltaY) / 2);
});
