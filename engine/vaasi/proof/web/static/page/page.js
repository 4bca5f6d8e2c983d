// The open page: loading it, and undoing the changes to its lines.
import { byId, element } from "../common/dom.js";
import { inPlainWords, keyFor, say } from "../common/language.js";
import { fetchJson } from "../common/server.js";
import { loadProject, markOpenPage } from "../project/page-list.js";
import { allSent, hasUnsaved } from "../saving/saving.js";
import { blockElement, markLeftOut, omissionElement } from "./blocks.js";
import { record } from "./history.js";
import { Line } from "./line.js";
import { clearScan, revealCurrent, revealOmission, showBoxes, showLayout, showScan } from "./scan.js";

const main = byId("lines");
let queue = Promise.resolve();
export let pageId;
export let pageState; // as the server last gave it
export let lines = [];
export let current; // the line that last had the focus
export let currentBlock; // an index

export const currentTable = () => pageState?.blocks[currentBlock]?.table;

// Runs an action after those before it, since keys may come faster than the server answers.
export function inTurn(action) {
  const result = queue.then(action);
  queue = result.catch(() => {});
  return result;
}

// Shows the page state that `fetchState` gets. An edit that is not saved must stay in sight.
export async function show(id, fetchState) {
  main.inert = true;
  document.body.classList.add("busy");
  try {
    await allSent();
    if (hasUnsaved()) throw Object.assign(new Error(say("saving.not-yet")), { isPassing: true });
    const answer = await fetchState().catch((error) => {
      if (id !== pageId && !error.isUnreachable) fill(id, undefined);
      throw error;
    });
    fill(id, answer);
    return answer;
  } finally {
    history.replaceState(null, "", pageId ? `#${pageId}` : location.pathname);
    main.inert = false;
    document.body.classList.remove("busy");
    current?.field.focus({ preventScroll: true });
    loadProject().catch(() => {});
  }
}

function fill(id, answer) {
  const known = new Map(id === pageId ? lines.map((line) => [line.id, line]) : []);
  const scrolled = id === pageId ? main.scrollTop : 0;
  [pageId, pageState, lines] = [id, answer, []];
  lines = answer?.lines.map((data) => {
    known.get(data.id)?.load(data);
    return known.get(data.id) ?? new Line(id, data, recordChange);
  }) ?? [];
  if (!lines.includes(current)) [current, currentBlock] = [];
  markOpenPage(id);
  if (!answer) {
    clearScan();
    return main.replaceChildren(...(id ? [] : [element("p", {}, say("page.none"))]));
  }
  showScan(id, answer);
  showLayout(answer, focusPart);
  const onCards = answer.omissions.map(({ reason }) => `warning.${reason}`);
  const notes = answer.warnings.filter((warning) => !onCards.includes(keyFor(warning))).map(inPlainWords);
  if (!lines.length && !notes.length) notes.push(say("page.empty"));
  const byNumber = new Map(lines.map((line) => [line.id, line]));
  main.replaceChildren(
    ...notes.map((note) => element("p", {}, note)),
    element("div", { id: "omissions" }, ...answer.omissions.map(omissionElement)),
    ...answer.blocks.map((block, index) => blockElement(block, index, byNumber, answer)),
  );
  showMarks();
  main.scrollTop = scrolled;
}

function showMarks() {
  showBoxes(lines, current);
  markLeftOut(lines, pageState.leftOut);
}

// Focuses a ".block" or an ".omission".
export function focusPart(kind, index) {
  const part = main.querySelectorAll(kind)[index];
  const first = part?.contains(current?.element) ? current : lines.find((line) => part?.contains(line.element));
  if (first) first.focus();
  else part?.querySelector("figure").focus();
}

export const focusFirstOpen = () => (lines.find((line) => line.state === "open" && !line.isLeftOut) ?? lines[0])?.focus(0);

// With no `id`, shows that there is no page.
export async function openPage(id) {
  await show(id, async () => id && fetchJson("GET", `pages/${id}`));
  if (!current) focusFirstOpen();
}

function recordChange({ page, id, value: after }, before, isTyping) {
  const plain = ({ text, state }) => state + text.normalize().replace(/[\s\u200b-\u200d]+/g, "");
  const change = async (from, to) => {
    if (page !== pageId) await openPage(page);
    const line = lines.find((each) => each.id === id);
    if (!line || plain(line.value) !== plain(from)) throw new Error(say("line.changed"));
    line.set(to);
    line.focus();
  };
  record({ before, after, typingIn: isTyping && `${page}/${id}`, change });
}

main.addEventListener("shown", () => lines.length && showMarks());
main.addEventListener("focusin", ({ target }) => {
  const [block, omission] = [target.closest(".block"), target.closest(".omission")];
  if (!block && !omission) return;
  currentBlock = block ? Number(block.dataset.index) : undefined;
  current = lines.find((line) => line.contains(target)) ?? (block?.contains(current?.element) ? current : undefined);
  showBoxes(lines, current);
  if (omission) revealOmission(omission.dataset.index);
  else revealCurrent();
});
