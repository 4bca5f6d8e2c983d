// Binds keys, buttons and dropped files to their actions.
import { reporting } from "./notice.js";
import * as page from "./page.js";
import { addFiles, exportProject, learn, loadProject, project } from "./project.js";
import { setDrawing, zoomBy } from "./scan.js";

const REFRESH_MILLISECONDS = 300;
const COMPOSING = 229; // the key code of any key that an input method has taken
const byId = (id) => document.getElementById(id);

const BUTTONS = {
  "next-doubtful": () => page.goToDoubt(1),
  "undo": () => page.undo(),
  "read-again": page.readAgain,
  "learn": () => learn(),
  "export": exportProject,
  "show-keys": () => byId("keys").showModal(),
  "add": () => byId("files").click(),
  "zoom-in": () => zoomBy(1),
  "zoom-out": () => zoomBy(-1),
  "zoom-fit": () => zoomBy(0),
  "draw": () => setDrawing(),
};
const KEYS = {
  "Alt+ArrowDown": BUTTONS["next-doubtful"],
  "Alt+ArrowUp": () => page.goToDoubt(-1),
  "PageDown": () => page.turnPage(1),
  "PageUp": () => page.turnPage(-1),
  "Ctrl+KeyZ": BUTTONS.undo,
  "Ctrl+Shift+KeyZ": () => page.undo(true),
  "Ctrl+KeyY": () => page.undo(true),
  "Alt+KeyX": () => page.current?.toggle("deleted"),
  "Alt+KeyL": BUTTONS.draw,
  "Alt+Equal": BUTTONS["zoom-in"],
  "Alt+Minus": BUTTONS["zoom-out"],
  "Alt+Digit0": BUTTONS["zoom-fit"],
  "Escape": () => setDrawing(false),
  "F1": BUTTONS["show-keys"],
};
const KEYS_IN_A_LINE = {
  "Enter": page.acceptLine,
  "Shift+Enter": page.acceptLine,
  "ArrowDown": () => page.stepLine(1),
  "ArrowUp": () => page.stepLine(-1),
};

// A Tamil layout has no Z, so a key with no Latin letter is named by its place.
function nameOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  const name = /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : /^[A-Z]\w+$/.test(key) ? key : code;
  return [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift", name].filter(Boolean).join("+");
}

addEventListener("keydown", (event) => {
  if (event.isComposing || event.keyCode === COMPOSING || byId("keys").open) return;
  const action = KEYS[nameOf(event)] ?? (event.target.matches("textarea") && KEYS_IN_A_LINE[nameOf(event)]);
  if (!action) return;
  event.preventDefault();
  reporting(action)();
});
for (const [id, action] of Object.entries(BUTTONS)) byId(id).addEventListener("click", reporting(action));
byId("keys").querySelector("button").addEventListener("click", () => byId("keys").close());

const add = reporting(async (files) => {
  const first = await addFiles(files);
  await loadProject(page.pageId);
  if (first) await page.openPage(first);
});
byId("files").addEventListener("change", async ({ target }) => {
  await add([...target.files]);
  target.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") add([...event.dataTransfer.files]);
  });
}

let refresh;
document.addEventListener("saved", () => {
  clearTimeout(refresh);
  refresh = setTimeout(() => loadProject(page.pageId).catch(() => {}), REFRESH_MILLISECONDS);
});
document.addEventListener("drawn", reporting(({ detail }) => page.addLine(detail)));

const openNamedPage = reporting(() => {
  const isUnfinished = ({ progress }) => !progress || progress[0] < progress[1];
  const { pages } = project;
  const named = pages.find(({ id }) => `#${id}` === location.hash);
  return page.openPage((named ?? pages.find(isUnfinished) ?? pages[0])?.id);
});
addEventListener("hashchange", openNamedPage);
await reporting(loadProject)();
await openNamedPage();
await reporting(learn)("GET");
