// Find and replace across the project. Only hits that are listed, with their images, are replaced.
import { byId, counted, fromTemplate } from "../common/dom.js";
import { record } from "../page/history.js";
import { reporting, showNotice } from "../common/notice.js";
import { loadProject, project, titleOf } from "./page-list.js";
import { current, inTurn, lines, openPage, pageId } from "../page/page.js";
import { allSent } from "../saving/saving.js";
import { fetchJson } from "../common/server.js";

const PAUSE_MILLISECONDS = 200;
const CHANGES_AT_ONCE = 8; // the server takes only small requests
const [panel, wanted, replacement, list] = ["find", "find-text", "replacement", "hits"].map(byId);
let hits = [];
let [searches, pause, unread] = [0];

export function openFind() {
  const { value = "", selectionStart, selectionEnd } = current?.field ?? {};
  if (document.activeElement === current?.field) wanted.value = value.slice(selectionStart, selectionEnd) || wanted.value;
  panel.hidden = false;
  wanted.focus();
  wanted.select();
  return search();
}

export function closeFind() {
  if (panel.hidden) return;
  panel.hidden = true;
  current?.field.focus();
}

export async function readAll() {
  await fetchJson("POST", "reading");
  await loadProject();
}

export async function search(isMore = false) {
  const request = ++searches;
  await allSent();
  const query = new URLSearchParams({ text: wanted.value, whole: byId("whole").checked, skip: isMore ? hits.length : 0 });
  const answer = await fetchJson("GET", `search?${query}`);
  if (request !== searches) return;
  const found = answer.hits.map((hit) => ({ ...hit, element: hitElement(hit) }));
  if (!isMore) list.replaceChildren();
  hits = [...(isMore ? hits : []), ...found];
  list.append(...found.map(({ element }) => element));
  byId("hit-count").textContent = !wanted.value.trim() ? "" : `${hits.length < answer.total ? `${hits.length} of ` : ""}${counted(answer.total, "hit")}`;
  byId("more-hits").hidden = hits.length >= answer.total;
  showChoice();
}

function hitElement({ page, line, parts: [before, text, after], image }) {
  const item = fromTemplate("hit-template");
  const [link, hit] = [item.querySelector("button"), item.querySelector("del")];
  item.querySelector("img").src = image;
  hit.textContent = text;
  hit.before(before);
  hit.parentElement.append(after);
  link.textContent = titleOf(page);
  link.addEventListener("click", reporting(() => inTurn(async () => {
    await openPage(page);
    lines.find(({ id }) => id === line)?.focus(before.length, before.length + text.length);
  })));
  return item;
}

const chosen = () => hits.filter(({ element }) => element.querySelector("input").checked);

function showChoice() {
  for (const added of list.querySelectorAll("ins")) added.textContent = replacement.value;
  Object.assign(byId("replace"), { textContent: `Replace ${chosen().length}`, disabled: !chosen().length });
}

// Returns the old and new text of each line that has a chosen hit.
function plannedChanges() {
  const byLine = Map.groupBy(chosen(), ({ page, line }) => `${page}/${line}`);
  return [...byLine.values()].map((own) => {
    const [{ page, line, parts }] = own;
    const replaceOne = (text, { parts: [before, hit] }) => before + replacement.value + text.slice(before.length + hit.length);
    return { page, line, old: parts.join(""), new: own.reduceRight(replaceOne, parts.join("")) };
  });
}

// Adds the changes to `made` as the server makes them. It passes over lines that have changed since.
async function apply(changes, made = []) {
  await allSent();
  for (const [page, own] of Map.groupBy(changes, (change) => change.page)) {
    while (own.length) {
      const answer = await fetchJson("POST", `pages/${page}/replace`, { changes: own.splice(0, CHANGES_AT_ONCE) });
      made.push(...answer.changes.map((change) => ({ ...change, page })));
    }
  }
  const missed = changes.length - made.length;
  const pages = counted(new Set(made.map(({ page }) => page)).size, "page");
  const left = missed ? ` Left ${counted(missed, "line")} that had been changed in the meantime.` : "";
  showNotice(`Changed ${counted(made.length, "line")} on ${pages}.${left}`, missed > 0);
  await openPage(pageId);
  if (!panel.hidden) await search();
}

export const replaceChosen = () => inTurn(async () => {
  const made = [];
  try {
    if (chosen().length) await apply(plannedChanges(), made);
  } finally {
    const before = made.map((change) => ({ ...change, old: change.new, new: change.old }));
    if (made.length) record({ before, after: made, change: (_, changes) => apply(changes) });
  }
});

function searchSoon() {
  clearTimeout(pause);
  byId("replace").disabled = true; // the list is of the last search
  pause = setTimeout(reporting(() => search()), PAUSE_MILLISECONDS);
}

wanted.addEventListener("input", searchSoon);
byId("whole").addEventListener("change", searchSoon);
replacement.addEventListener("input", showChoice);
list.addEventListener("change", showChoice);
document.addEventListener("project", () => {
  const count = project.pages.filter(({ progress }) => !progress).length;
  byId("unread").hidden = !count;
  byId("unread").firstElementChild.textContent = `${counted(count, "unread page")} not searched${project.reading ? "; reading…" : "."}`;
  // Not at each page, since a new list forgets which hits were chosen.
  if (!project.reading && count < unread && !panel.hidden && chosen().length === hits.length) searchSoon();
  if (!project.reading || unread === undefined) unread = count;
});
