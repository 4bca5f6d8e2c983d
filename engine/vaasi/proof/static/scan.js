// The scan with its boxes: zooming, picking a line, and drawing a missed one.

const ZOOM_STEP = 1.25;
const [MIN_ZOOM, MAX_ZOOM] = [0.4, 8];
const svg = document.getElementById("scan");
const viewport = document.getElementById("viewport");
const drawButton = document.getElementById("draw");
const [image, boxes, draft] = ["image", "g", "rect"].map(shape);
let zoom = 1;
let corner; // where a drag began

function shape(name) {
  return document.createElementNS(svg.namespaceURI, name);
}

function place(element, [left, top, right, bottom], kind) {
  const attributes = { x: left, y: top, width: right - left, height: bottom - top, class: kind };
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

export function showScan(page, { width, height }) {
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  place(image, [0, 0, width, height], "").setAttribute("href", `pages/${page}/view`);
  svg.replaceChildren(image, boxes);
}

export const clearScan = () => svg.replaceChildren();

export function showBoxes(lines, current) {
  const outlines = lines.map((line) => {
    const outline = place(shape("rect"), line.box, line.state + (line === current ? " current" : ""));
    outline.addEventListener("click", () => line.focus());
    return outline;
  });
  const doubts = lines.flatMap((line) => line.doubts.map(({ box }) => place(shape("rect"), box, "doubt")));
  boxes.replaceChildren(...doubts, ...outlines);
}

export function revealCurrent() {
  const box = boxes.querySelector(".current")?.getBoundingClientRect();
  const view = viewport.getBoundingClientRect();
  if (box && (box.top < view.top || box.bottom > view.bottom)) {
    viewport.scrollTop += (box.top + box.bottom - view.top - view.bottom) / 2;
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
  document.getElementById("zoom-fit").textContent = `${Math.round(100 * zoom)}%`;
}

export function setDrawing(isOn = !svg.classList.contains("drawing")) {
  svg.classList.toggle("drawing", isOn);
  drawButton.ariaPressed = String(isOn);
  corner = undefined;
  draft.remove();
}

function pointOf(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  return [Math.round(x), Math.round(y)];
}

function boxTo(event) {
  const [[x0, y0], [x1, y1]] = [corner, pointOf(event)];
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}

svg.addEventListener("pointerdown", (event) => {
  if (!svg.classList.contains("drawing")) return;
  event.preventDefault();
  svg.setPointerCapture(event.pointerId);
  corner = pointOf(event);
});
svg.addEventListener("pointermove", (event) => corner && svg.append(place(draft, boxTo(event), "draft")));
svg.addEventListener("pointerup", (event) => {
  if (!corner) return;
  svg.dispatchEvent(new CustomEvent("drawn", { detail: boxTo(event), bubbles: true }));
  setDrawing(false);
});
viewport.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  if (event.deltaY) zoomBy(-Math.sign(event.deltaY) / 2);
});
