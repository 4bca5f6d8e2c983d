// Dragging a box on the scan, to be a line, a block of text, a table or a picture.
import { byId, setAttributes, shape } from "../common/dom.js";
import { rectangleOf } from "../common/geometry.js";
import { reporting } from "../common/notice.js";
import { changeLayout } from "./layout.js";
import { sheet } from "./scan.js";

const svg = byId("scan");
const draft = shape("rect", { class: "draft" });
let kind; // of the box to be drawn, as the server names the action
let corner; // where a drag began

// Asking for the same kind again, or for none, stops drawing.
export function setDrawing(wanted) {
  kind = wanted === kind ? undefined : wanted;
  svg.classList.toggle("drawing", Boolean(kind));
  for (const button of document.querySelectorAll("[data-command^=draw-]")) {
    button.ariaPressed = String(button.dataset.command === kind);
  }
  corner = undefined;
  draft.remove();
}

function pointOf(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(sheet.getScreenCTM().inverse());
  return [Math.round(x), Math.round(y)];
}

function boxTo(event) {
  const [[x0, y0], [x1, y1]] = [corner, pointOf(event)];
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}

svg.addEventListener("pointerdown", (event) => {
  if (!kind || !sheet.isConnected) return;
  event.preventDefault();
  svg.setPointerCapture(event.pointerId);
  corner = pointOf(event);
});
svg.addEventListener("pointermove", (event) => corner && sheet.append(setAttributes(draft, rectangleOf(boxTo(event)))));
svg.addEventListener("pointerup", (event) => {
  if (!corner) return;
  const box = boxTo(event);
  reporting(changeLayout)(kind, () => ({ box }));
  setDrawing();
});
