// The recognizer's other readings of the doubtful word that the cursor is in.
import { element } from "../common/dom.js";
import { say } from "../common/language.js";
import { fetchJson } from "../common/server.js";
import { current } from "./page.js";

const list = element("div", { id: "readings", role: "group", ariaLabel: say("readings") });
const asked = new WeakMap(); // from a line to its requests, by word
let shown; // the request whose answer is in the list, or on its way

function doubtAtCursor() {
  if (!current || document.activeElement !== current.field) return undefined;
  const [from, to] = current.selection;
  return current.marks.find(({ start, end, kind }) => kind === "doubtful" && start <= from && to <= end);
}

function readingsOf(line, { word, text }) {
  if (!asked.has(line)) asked.set(line, new Map());
  const [requests, key] = [asked.get(line), `${word} ${text}`];
  if (!requests.has(key)) {
    const request = fetchJson("GET", `${line.path}/words/${word}/readings`);
    requests.set(key, request.then(({ readings }) => readings, () => requests.delete(key) && []));
  }
  return requests.get(key);
}

async function showReadings() {
  const [line, doubt] = [current, doubtAtCursor()];
  const request = doubt && readingsOf(line, doubt);
  if (request === shown) return;
  shown = request;
  list.remove();
  const readings = await request;
  if (!readings?.length || request !== shown) return;
  list.replaceChildren(...readings.map((text, index) => {
    const button = element("button", { tabIndex: -1 }, element("kbd", {}, `Alt+${index + 1}`), text);
    Object.assign(button.dataset, { command: "pick-reading", index });
    return button;
  }));
  line.field.after(list);
}

export async function pickReading(index) {
  const [line, doubt] = [current, doubtAtCursor()];
  const before = line?.text;
  const text = doubt && (await readingsOf(line, doubt))[index];
  if (!text || line.text !== before) return;
  line.change({ text: before.slice(0, doubt.start) + text + before.slice(doubt.end) });
  line.focus(doubt.start + text.length);
}

for (const type of ["selectionchange", "focusin", "shown"]) document.addEventListener(type, showReadings);
