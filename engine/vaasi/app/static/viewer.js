// The open document: its pages one under another, its progress, and the list of its warnings.
import { byId, element } from "../static/common/dom.js";
import { inPlainWords, keyFor, say } from "../static/common/language.js";
import { fetchJson } from "../static/common/server.js";
import { deliver, keptEdits, openOutbox } from "../static/saving/outbox.js";
import { Progress } from "./progress.js";
import { Sheet } from "./sheet.js";

const [column, pageNumber, warningList] = ["sheets", "page-number", "warnings"].map(byId);
const progress = new Progress();
let sheets = [];
let [requests, warningsShown] = [0, ""];
export let opened; // its `id`, and the server's last `summary` and `project`

const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    const sheet = sheets.find((each) => each.element === target);
    if (!sheet) continue;
    sheet.isNear = isIntersecting;
    if (isIntersecting) sheet.load();
    else sheet.unload();
  }
}, { root: column, rootMargin: "100% 0px" });

const sheetInSight = () => sheets.find(({ element: { offsetTop, offsetHeight } }) => offsetTop + offsetHeight > column.scrollTop + column.clientHeight / 4);

export function closeDocument() {
  observer.disconnect();
  [opened, sheets, warningsShown] = [undefined, [], ""];
  column.replaceChildren();
  [byId("title").textContent, warningList.hidden, progress.element.hidden] = ["", true, true];
}

// `pageId` is the page to begin at, if any.
export async function openDocument(id, pageId) {
  opened = { id };
  openOutbox(id);
  for (const edit of keptEdits()) await deliver(edit, `documents/${id}/`).catch(() => {}); // the proofreader asks about the rest
  await showProgress();
  await goTo(sheets.find((sheet) => sheet.pageId === pageId));
}

// Returns whether the document is being read.
export async function showProgress() {
  const [own, request] = [opened, ++requests];
  if (!own) return false;
  const summary = await fetchJson("GET", `documents/${own.id}?page=${sheetInSight()?.pageId ?? 1}`);
  const known = own.project?.pages ?? [];
  const stands = own.project && known.length === summary.pages && known.filter((page) => page.progress).length === summary.read;
  const project = stands ? own.project : await fetchJson("GET", `documents/${own.id}/project`);
  if (own === opened && !(request < own.request)) {
    Object.assign(own, { summary, project, request });
    show(own);
    document.dispatchEvent(new Event("progress"));
  }
  return summary.isReading;
}

function show({ id, summary, project: { pages } }) {
  const { title, read, isReading, failures } = summary;
  [byId("title").textContent, document.title] = [title, `${title} · vaasi`];
  [pageNumber.max, byId("page-count").textContent] = [pages.length, `/ ${pages.length}`];
  progress.show(summary);
  if (String(sheets.map(({ pageId }) => pageId)) !== String(pages.map((page) => page.id))) {
    observer.disconnect();
    sheets = pages.map((page, index) => new Sheet(id, page.id, index + 1));
    column.replaceChildren(...sheets.map((sheet) => sheet.element));
    for (const sheet of sheets) observer.observe(sheet.element);
  }
  const isRead = (page) => Boolean(page.progress) || read === pages.length; // a damaged page then says so
  pages.forEach((page, index) => sheets[index].update({ isRead: isRead(page), isWaiting: isReading, failure: failures[page.id] }));
  showWarnings(pages.flatMap((page, index) => [...page.warnings, failures[page.id]].filter(Boolean).map((warning) => [index, warning])));
  showPlace();
}

function showWarnings(warnings) {
  if (JSON.stringify(warnings) === warningsShown) return;
  warningsShown = JSON.stringify(warnings);
  warningList.hidden = !warnings.length;
  warningList.firstElementChild.textContent = say("warnings", { count: warnings.length });
  warningList.lastElementChild.replaceChildren(...warnings.map(([index, warning]) => {
    const button = element("button", {}, element("b", {}, say("page.number", { number: index + 1 })), " ", inPlainWords(warning));
    button.addEventListener("click", () => goTo(sheets[index], keyFor(warning)));
    return button;
  }));
}

// With a warning's `key`, marks its places on the page.
async function goTo(sheet, key) {
  if (!sheet) return;
  sheet.element.scrollIntoView();
  await Promise.all(sheets.slice(Math.max(sheet.number - 2, 0), sheet.number + 1).map((each) => each.load())); // so that none moves it
  sheet.pointAt(key);
  if (key) sheet.element.focus({ preventScroll: true });
}

function showPlace() {
  const sheet = sheetInSight();
  if (document.activeElement !== pageNumber) pageNumber.value = sheet?.number ?? 1;
  if (opened) byId("correct").href = `documents/${opened.id}/#${sheet?.pageId ?? ""}`;
}

byId("reading").append(progress.element);
column.addEventListener("scroll", showPlace);
pageNumber.addEventListener("change", () => goTo(sheets[pageNumber.value - 1]));
