// Drawing a box on the scan, to be a line, a block of text, a table or a picture.
//
// It is dragged; or the arrow keys move a corner, and Enter fixes it.
import { byId, setAttributes, shape } from "../common/dom.js";
import { rectangleOf, turned } from "../common/geometry.js";
import { say } from "../common/language.js";
import { reporting, showNotice } from "../common/notice.js";
import { changeLayout } from "./layout.js";
import { current, pageState } from "./page.js";
import { reveal, sheet } from "./scan.js";

const [KEY_STEP, FINE_STEP] = [1 / 50, 1 / 400]; // of the page's width
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const svg = byId("scan");
const draft = shape("rect", { class: "draft" });
let kind; // of the box to be drawn, as the server names the action
let corner; // the one that is fixed
let point; // the one that moves

// Asking for the same kind again, or for none, stops drawing.
export function setDrawing(wanted) {
  if (kind || wanted) showNotice("");
  kind = wanted === kind || !pageState ? undefined : wanted;
  svg.classList.toggle("drawing", Boolean(kind));
  for (const button of document.querySelectorAll("[data-command^=draw-]")) {
    button.ariaPressed = String(button.dataset.command === kind);
  }
  [corner, point] = [];
  draft.remove();
}

function pointOf(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(sheet.getScreenCTM().inverse());
  return [x, y];
}

function draftBox() {
  const [[x0, y0], [x1, y1]] = [corner ?? point.map((each) => each + FINE_STEP * pageState.width), point];
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)].map(Math.round);
}

function moveTo(target) {
  point = target;
  sheet.append(setAttributes(draft, rectangleOf(draftBox())));
}

function finish() {
  const [action, box] = [kind, draftBox()];
  setDrawing();
  reporting(changeLayout)(action, () => ({ box }));
}

function moveByKey([x, y], share) {
  const { width, height, quarters } = pageState;
  const [across, down] = turned([x, y, x, y], 4 - quarters); // the scan is shown upright
  const [from, step] = [point ?? current?.box ?? [0, 0], share * width];
  const within = (value, limit) => Math.min(Math.max(value, 0), limit);
  if (!point) showNotice(say("draw.keys"));
  moveTo([within(from[0] + across * step, width), within(from[1] + down * step, height)]);
  reveal(draft);
}

svg.addEventListener("pointerdown", (event) => {
  if (!kind) return;
  event.preventDefault();
  svg.setPointerCapture(event.pointerId);
  corner = point = pointOf(event);
});
svg.addEventListener("pointermove", (event) => corner && svg.hasPointerCapture(event.pointerId) && moveTo(pointOf(event)));
svg.addEventListener("pointerup", (event) => {
  if (!corner) return;
  point = pointOf(event);
  finish();
});
addEventListener("keydown", (event) => {
  const { key, shiftKey, altKey } = event;
  if (!kind || altKey || !(key in ARROWS || (key === "Enter" && point))) return;
  event.preventDefault();
  event.stopPropagation();
  if (key in ARROWS) moveByKey(ARROWS[key], shiftKey ? FINE_STEP : KEY_STEP);
  else if (corner) finish();
  else corner = point;
}, { capture: true });
