// Find and replace across the project. Only hits that are listed, with their images, are replaced.
import { byId, element, fromTemplate } from "../common/dom.js";
import { say } from "../common/language.js";
import { reporting, showNotice } from "../common/notice.js";
import { fetchJson } from "../common/server.js";
import { record } from "../page/history.js";
import { current, inTurn, lines, openPage, pageId } from "../page/page.js";
import { allSent } from "../saving/saving.js";
import { loadProject, project, titleOf } from "./page-list.js";
import { plannedChanges, stretchesOf } from "./replacing.js";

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
  list.append(...found.map((hit) => hit.element));
  const count = say(hits.length < answer.total ? "find.some-hits" : "find.hits", { shown: hits.length, count: answer.total });
  byId("hit-count").textContent = wanted.value.trim() ? count : "";
  byId("more-hits").hidden = hits.length >= answer.total;
  showChoice();
}

function hitElement(hit) {
  const [item, { page, line, parts: [before, text] }] = [fromTemplate("hit-template"), hit];
  const [link, stretches] = [item.querySelector("button"), [hit, hit.rest].filter(Boolean)];
  item.querySelector(".images").append(...stretches.map(({ image }) => element("img", { src: image, alt: "", loading: "lazy" })));
  item.querySelector("p").append(...stretches.map(({ parts }) => element("span", {}, parts[0], element("del", {}, parts[1]), element("ins"), parts[2])));
  link.textContent = titleOf(page);
  link.addEventListener("click", reporting(() => inTurn(async () => {
    await openPage(page);
    const found = lines.find(({ id }) => id === line);
    const start = found?.text.indexOf(text, before.length); // later, if empty cells come before it
    found?.focus(...(start < 0 ? [0] : [start, start + text.length]));
  })));
  return item;
}

const chosen = () => hits.filter((hit) => hit.element.querySelector("input").checked);

function showChoice() {
  for (const hit of hits) {
    const stretches = stretchesOf(hit, replacement.value);
    hit.element.querySelectorAll("ins").forEach((added, index) => (added.textContent = stretches[index].text));
  }
  Object.assign(byId("replace"), { textContent: say("find.replace-count", { count: chosen().length }), disabled: !chosen().length });
}

// The server checks each line by itself, and must not change one half of a broken word.
async function withoutStale(wantedHits) {
  await allSent();
  const stretches = wantedHits.flatMap((hit) => (hit.rest ? [hit, hit.rest] : []));
  const stale = new Set();
  for (const [page, own] of Map.groupBy(stretches, (stretch) => stretch.page)) {
    const texts = new Map((await fetchJson("GET", `pages/${page}`)).lines.map(({ id, text }) => [id, text]));
    for (const stretch of own) if (texts.get(stretch.line) !== stretch.parts.join("")) stale.add(stretch);
  }
  return wantedHits.filter((hit) => !stale.has(hit) && !stale.has(hit.rest));
}

// Adds the changes to `made` as the server makes them. It passes over lines that have changed since.
async function apply(changes, made = [], passedOver = 0) {
  await allSent();
  for (const [page, own] of Map.groupBy(changes, (change) => change.page)) {
    while (own.length) {
      const answer = await fetchJson("POST", `pages/${page}/replace`, { changes: own.splice(0, CHANGES_AT_ONCE) });
      made.push(...answer.changes.map((change) => ({ ...change, page })));
    }
  }
  const missed = passedOver + changes.length - made.length;
  const done = say("find.changed", { count: made.length, pages: new Set(made.map(({ page }) => page)).size });
  showNotice(missed ? `${done} ${say("find.missed", { count: missed })}` : done, missed > 0);
  await openPage(pageId);
  if (!panel.hidden) await search();
}

export const replaceChosen = () => inTurn(async () => {
  const made = [];
  try {
    const fresh = await withoutStale(chosen());
    if (chosen().length) await apply(plannedChanges(fresh, replacement.value), made, chosen().length - fresh.length);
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
  byId("unread").firstElementChild.textContent = say(project.reading ? "find.reading" : "find.unread", { count });
  // Not at each page, since a new list forgets which hits were chosen.
  if (!project.reading && count < unread && !panel.hidden && chosen().length === hits.length) searchSoon();
  if (!project.reading || unread === undefined) unread = count;
});
