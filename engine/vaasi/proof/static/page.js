// The open page, and moving about in it.
import { record, takeStep } from "./history.js";
import { Line } from "./line.js";
import { showNotice } from "./notice.js";
import { loadProject, project } from "./project.js";
import { allSent, hasUnsaved } from "./saving.js";
import { clearScan, revealCurrent, showBoxes, showScan } from "./scan.js";
import { fetchJson } from "./server.js";

const main = document.getElementById("lines");
let lines = [];
let requests = 0;
export let pageId;
export let current;

function paragraph(text) {
  return Object.assign(document.createElement("p"), { textContent: text });
}

// Shows the page state that `fetchState` gets. An edit that is not saved must stay in sight.
async function show(id, fetchState) {
  await allSent();
  if (hasUnsaved()) {
    history.replaceState(null, "", `#${pageId}`);
    throw new Error("Some edits on this page are not saved yet.");
  }
  const request = ++requests;
  main.inert = true;
  document.body.classList.add("busy");
  try {
    const pageState = await fetchState();
    if (request === requests) fill(id, pageState);
    return pageState;
  } catch (error) {
    if (request === requests && id !== pageId) fill(id, undefined);
    throw error;
  } finally {
    if (request === requests) {
      main.inert = false;
      document.body.classList.remove("busy");
      loadProject(pageId).catch(() => {});
    }
  }
}

function fill(id, pageState) {
  [pageId, current] = [id, undefined];
  history.replaceState(null, "", `#${id}`);
  lines = pageState?.lines.map((data) => new Line(id, data)) ?? [];
  const notes = pageState ? pageState.warnings.map((warning) => `Note: ${warning}.`) : [];
  if (pageState && !lines.length) notes.push("No text was found on this page.");
  main.replaceChildren(...notes.map(paragraph), ...lines.map((line) => line.element));
  if (pageState) showScan(id, pageState);
  else clearScan();
  showBoxes(lines, current);
}

export async function openPage(id) {
  if (!id) return main.replaceChildren(paragraph("Drop scans or a PDF here to begin."));
  await show(id, () => fetchJson("GET", `pages/${id}`));
  (lines.find((line) => line.state === "open") ?? lines[0])?.focus(0);
  document.querySelector(`#pages a[href="#${id}"]`)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  const next = neighbour(1);
  if (next && !next.progress) {
    // Read ahead. Any fault is reported when that page is opened.
    fetchJson("GET", `pages/${next.id}`).then(() => loadProject(pageId)).catch(() => {});
  }
}

const neighbour = (step) => project.pages[project.pages.findIndex(({ id }) => id === pageId) + step];

export async function turnPage(step) {
  if (neighbour(step)) await openPage(neighbour(step).id);
}

export async function readAgain() {
  if (!pageId) return;
  await show(pageId, () => fetchJson("POST", `pages/${pageId}`));
  lines.find((line) => line.state === "open")?.focus(0);
}

export async function addLine([left, top, right, bottom]) {
  const { drawn } = await show(pageId, () => fetchJson("POST", `pages/${pageId}/lines`, { left, top, right, bottom }));
  const line = lines.find(({ id }) => id === drawn);
  record(line, { ...line.value, state: "deleted" }, false);
  line.focus(0);
}

export function stepLine(step) {
  lines[lines.indexOf(current) + step]?.focus(0);
}

export function acceptLine() {
  if (!current) return;
  if (current.state === "open") current.change({ state: "accepted" });
  lines.slice(lines.indexOf(current) + 1).find((line) => line.state !== "deleted")?.focus(0);
}

export function goToDoubt(step) {
  const here = lines.indexOf(current);
  const { selectionStart = 0, selectionEnd = 0 } = current?.field ?? {};
  const doubts = lines.flatMap((line, index) => line.doubts.map((doubt) => ({ ...doubt, line, index })));
  const found = step > 0
    ? doubts.find(({ index, start }) => index > here || (index === here && start >= selectionEnd)) ?? doubts[0]
    : doubts.findLast(({ index, end }) => index < here || (index === here && end <= selectionStart)) ?? doubts.at(-1);
  if (found) found.line.focus(found.start, found.end);
  else showNotice("No doubtful word is left on this page.");
}

export async function undo(isRedo = false) {
  const step = takeStep(isRedo);
  if (!step) return;
  if (step.page !== pageId) await openPage(step.page);
  const line = lines.find(({ id }) => id === step.id);
  const plain = ({ text, state }) => state + text.normalize().replace(/[\s\u200b-\u200d]+/g, "");
  if (plain(line.value) !== plain(step.from)) throw new Error("That line has since been changed elsewhere.");
  line.set(step.to);
  line.focus();
}

main.addEventListener("shown", () => showBoxes(lines, current));
main.addEventListener("focusin", (event) => {
  current = lines.find((line) => line.element.contains(event.target));
  showBoxes(lines, current);
  revealCurrent();
});
