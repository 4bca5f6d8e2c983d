// All that a key or a button can do. A button names its command in `data-command`, and the command
// is given the `data-index` of the block, omission or page that the button belongs to.
import { byId } from "./common/dom.js";
import { toggleCompact } from "./page/density.js";
import { setDrawing } from "./page/drawing.js";
import { takeStep } from "./page/history.js";
import * as layout from "./page/layout.js";
import { acceptLine, goToDoubt, nextOmission, stepLine, stepPage } from "./page/navigation.js";
import { current, inTurn } from "./page/page.js";
import { pickReading } from "./page/readings.js";
import { zoomBy } from "./page/scan.js";
import * as find from "./project/find.js";
import { movePage, removePage, restorePage } from "./project/page-order.js";
import { exportProject, learn } from "./project/project.js";
import { togglePalette } from "./typing/palette.js";
import { nextKeyMap } from "./typing/typing.js";

function cancel() {
  if (byId("scan").matches(".drawing")) setDrawing();
  else find.closeFind();
}

// By group, each command is [keys, its action]. The message `command.NAME` says what it does.
export const COMMANDS = {
  correcting: {
    "accept": ["Enter Shift+Enter", acceptLine],
    "next-line": ["ArrowDown", () => stepLine(1)],
    "previous-line": ["ArrowUp", () => stepLine(-1)],
    "next-doubtful": ["Alt+ArrowDown", () => goToDoubt(1)],
    "previous-doubtful": ["Alt+ArrowUp", () => goToDoubt(-1)],
    "pick-reading": ["Alt+1 Alt+2 Alt+3 Alt+4 Alt+5", (index, key) => pickReading(index ?? key)],
    "delete": ["Alt+X", () => (current ? current.toggle("deleted") : layout.removePicture())],
    "take-in": ["Alt+O", (index) => layout.takeIn(index)],
    "next-omission": ["Alt+Shift+O", nextOmission],
    "find": ["Ctrl+F Ctrl+H", find.openFind],
    "replace": ["Ctrl+Enter", find.replaceChosen],
    "undo": ["Ctrl+Z", () => inTurn(() => takeStep(false))],
    "redo": ["Ctrl+Shift+Z Ctrl+Y", () => inTurn(() => takeStep(true))],
    "cancel": ["Escape", cancel],
  },
  layout: {
    "split-line": ["Alt+S", layout.splitLine],
    "join-line": ["Alt+J", layout.joinLine],
    "toggle-paragraph": ["Alt+P", layout.toggleParagraph],
    "toggle-block": ["Alt+B", layout.toggleBlock],
    "line-up": ["Alt+Shift+ArrowUp", () => layout.moveLine(false)],
    "line-down": ["Alt+Shift+ArrowDown", () => layout.moveLine(true)],
    "block-up": ["Alt+PageUp", (index) => layout.moveBlock(false, index)],
    "block-down": ["Alt+PageDown", (index) => layout.moveBlock(true, index)],
    "next-kind": ["Alt+R", () => layout.stepKind(1)],
    "previous-kind": ["Alt+Shift+R", () => layout.stepKind(-1)],
    "next-level": ["Alt+Z", layout.nextLevel],
    "draw-line": ["Alt+L", () => setDrawing("draw-line")],
    "draw-text": ["Alt+T", () => setDrawing("draw-text")],
    "draw-table": ["Alt+G", () => setDrawing("draw-table")],
    "draw-picture": ["Alt+M", () => setDrawing("draw-picture")],
    "remove-picture": ["", (index) => layout.removePicture(index)],
  },
  tables: {
    "row-below": ["Alt+Enter", layout.insertRow(true)],
    "row-above": ["Alt+Shift+Enter", layout.insertRow(false)],
    "column-right": ["Alt+C", layout.insertColumn(true)],
    "column-left": ["Alt+Shift+C", layout.insertColumn(false)],
    "delete-row": ["Alt+Y", layout.deleteRow],
    "delete-column": ["Alt+Shift+Y", layout.deleteColumn],
    "merge-right": ["Alt+W", layout.mergeCells(false)],
    "merge-down": ["Alt+Shift+W", layout.mergeCells(true)],
    "split-cell": ["Alt+Q", layout.splitCell],
    "toggle-header": ["Alt+H", layout.toggleHeader],
  },
  pages: {
    "next-page": ["PageDown", () => stepPage(1)],
    "previous-page": ["PageUp", () => stepPage(-1)],
    "page-up": ["Alt+Shift+PageUp", () => movePage(-1)],
    "page-down": ["Alt+Shift+PageDown", () => movePage(1)],
    "remove-page": ["Alt+Shift+X", removePage],
    "turn-left": ["Alt+[", () => layout.turnPage(3)],
    "turn-right": ["Alt+]", () => layout.turnPage(1)],
    "turn-over": ["Alt+\\", () => layout.turnPage(2)],
    "read-again": ["Alt+A", () => layout.changeLayout("read-again")],
    "zoom-in": ["Alt+=", () => zoomBy(1)],
    "zoom-out": ["Alt+-", () => zoomBy(-1)],
    "zoom-fit": ["Alt+0", () => zoomBy(0)],
    "compact": ["Alt+V", () => toggleCompact()],
    "restore-page": ["", restorePage],
    "add": ["", () => byId("files").click()],
    "export": ["", exportProject],
    "learn": ["", () => learn()],
    "read-all": ["", find.readAll],
    "more-hits": ["", () => find.search(true)],
  },
  typing: {
    "next-key-map": ["Ctrl+M", nextKeyMap],
    "palette": ["Alt+K", (_, key) => togglePalette(key !== undefined)],
    "keys": ["F1", () => byId("keys").showModal()],
  },
};
