// All that a key or a button can do. A button names its command in `data-command`, and the command
// is given the `data-index` of the block, omission or page that the button belongs to.
import { byId } from "./common/dom.js";
import { setDrawing } from "./page/drawing.js";
import * as find from "./project/find.js";
import { takeStep } from "./page/history.js";
import * as layout from "./page/layout.js";
import { acceptLine, goToDoubt, nextOmission, stepLine, stepPage } from "./page/navigation.js";
import { movePage, removePage, restorePage } from "./project/page-order.js";
import { current, inTurn } from "./page/page.js";
import { togglePalette } from "./typing/palette.js";
import { exportProject, learn } from "./project/project.js";
import { pickReading } from "./page/readings.js";
import { zoomBy } from "./page/scan.js";
import { nextKeyMap } from "./typing/typing.js";

function cancel() {
  if (byId("scan").matches(".drawing")) setDrawing();
  else find.closeFind();
}

// By group, each command is [keys, what it does, its action].
export const COMMANDS = {
  "Correcting": {
    "accept": ["Enter Shift+Enter", "Accept the line and go on", acceptLine],
    "next-line": ["ArrowDown", "Next line", () => stepLine(1)],
    "previous-line": ["ArrowUp", "Previous line", () => stepLine(-1)],
    "next-doubtful": ["Alt+ArrowDown", "Next doubtful word", () => goToDoubt(1)],
    "previous-doubtful": ["Alt+ArrowUp", "Previous doubtful word", () => goToDoubt(-1)],
    "pick-reading": ["Alt+1 Alt+2 Alt+3 Alt+4 Alt+5", "Take another reading of the word", (index, key) => pickReading(index ?? key)],
    "delete": ["Alt+X", "Delete the line or picture, or restore the line", () => (current ? current.toggle("deleted") : layout.removePicture())],
    "take-in": ["Alt+O", "Take in what was left out", (index) => layout.takeIn(index)],
    "next-omission": ["Alt+Shift+O", "Go to the next thing that was left out", nextOmission],
    "find": ["Ctrl+F Ctrl+H", "Find and replace in all pages", find.openFind],
    "replace": ["Ctrl+Enter", "Replace the ticked hits", find.replaceChosen],
    "undo": ["Ctrl+Z", "Undo", () => inTurn(() => takeStep(false))],
    "redo": ["Ctrl+Shift+Z Ctrl+Y", "Redo", () => inTurn(() => takeStep(true))],
    "cancel": ["Escape", "Stop drawing or finding", cancel],
  },
  "Layout": {
    "split-line": ["Alt+S", "Split the line at the cursor", layout.splitLine],
    "join-line": ["Alt+J", "Join the line to the one beside it, or else the next", layout.joinLine],
    "toggle-paragraph": ["Alt+P", "Begin a paragraph here, or join it to the one before", layout.toggleParagraph],
    "toggle-block": ["Alt+B", "Begin a block here, or join it to the one before", layout.toggleBlock],
    "line-up": ["Alt+Shift+ArrowUp", "Move the line earlier", () => layout.moveLine(false)],
    "line-down": ["Alt+Shift+ArrowDown", "Move the line later", () => layout.moveLine(true)],
    "block-up": ["Alt+PageUp", "Move the block earlier", (index) => layout.moveBlock(false, index)],
    "block-down": ["Alt+PageDown", "Move the block later", (index) => layout.moveBlock(true, index)],
    "next-role": ["Alt+R", "Give the block the next role", layout.nextRole],
    "draw-line": ["Alt+L", "Draw a box round a missed line", () => setDrawing("draw-line")],
    "draw-text": ["Alt+T", "Draw a box to read as text", () => setDrawing("draw-text")],
    "draw-table": ["Alt+G", "Draw a box to read as a table", () => setDrawing("draw-table")],
    "draw-picture": ["Alt+M", "Draw a box round a picture", () => setDrawing("draw-picture")],
    "remove-picture": ["", "Remove the picture", (index) => layout.removePicture(index)],
  },
  "Pages": {
    "next-page": ["PageDown", "Next page", () => stepPage(1)],
    "previous-page": ["PageUp", "Previous page", () => stepPage(-1)],
    "page-up": ["Alt+Shift+PageUp", "Move the page earlier", () => movePage(-1)],
    "page-down": ["Alt+Shift+PageDown", "Move the page later", () => movePage(1)],
    "remove-page": ["Alt+Shift+X", "Remove the page", removePage],
    "turn-left": ["Alt+[", "Turn the page left, and read it again", () => layout.turnPage(3)],
    "turn-right": ["Alt+]", "Turn the page right, and read it again", () => layout.turnPage(1)],
    "turn-over": ["Alt+\\", "Turn the page by half, and read it again", () => layout.turnPage(2)],
    "read-again": ["Alt+A", "Read again the lines that you have not touched", () => layout.changeLayout("read-again")],
    "zoom-in": ["Alt+=", "Zoom in", () => zoomBy(1)],
    "zoom-out": ["Alt+-", "Zoom out", () => zoomBy(-1)],
    "zoom-fit": ["Alt+0", "Fit the page's width", () => zoomBy(0)],
    "restore-page": ["", "Put the page back", restorePage],
    "add": ["", "Add scans or a PDF", () => byId("files").click()],
    "export": ["", "Download all pages with their corrections", exportProject],
    "learn": ["", "Fine-tune the model on the accepted lines", () => learn()],
    "read-all": ["", "Read all pages in the background", find.readAll],
    "more-hits": ["", "List more hits", () => find.search(true)],
  },
  "Typing": {
    "next-key-map": ["Ctrl+M", "Switch the keyboard", nextKeyMap],
    "palette": ["Alt+K", "Show the letters and signs, with their keys", (_, key) => togglePalette(key !== undefined)],
    "keys": ["F1", "Show the keys", () => byId("keys").showModal()],
  },
};
