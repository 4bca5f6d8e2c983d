// The project as the server last gave it, and the list of its pages.
import { byId, element } from "../common/dom.js";
import { formatName, MAIN_FORMATS } from "../common/download.js";
import { say } from "../common/language.js";
import { fetchJson } from "../common/server.js";
import { showThumbnailWhenSeen } from "./thumbnails.js";

const POLL_MILLISECONDS = 1500; // while pages are being read in the background
const items = new Map(); // from a page's id, so that a long list is not made anew at each edit
let [poll, requests, openId, isOneFile] = [undefined, 0, undefined, true];
export let project = { pages: [], removed: [] };

export const placeOf = (id) => project.pages.findIndex((page) => page.id === id);

export async function loadProject() {
  const request = ++requests;
  const answer = await fetchJson("GET", "project");
  if (request < project.request) return;
  project = { ...answer, request };
  showProject();
  document.dispatchEvent(new Event("project"));
  clearTimeout(poll);
  if (project.reading) poll = setTimeout(() => loadProject().catch(() => {}), POLL_MILLISECONDS);
}

export function titleOf(id) {
  const { name, number } = items.get(id).page;
  if (!items.get(id).isOneOfMany) return name;
  return isOneFile ? say("page.number", { number }) : `${number} · ${name}`;
}

function showProject() {
  const { name, formats, pages, removed, canLearn, back } = project;
  byId("project-name").textContent = name;
  document.title = `${name} · vaasi`;
  byId("back").hidden = !back;
  if (back && !byId("back").href) byId("back").href = back;
  const ordered = new Set([...MAIN_FORMATS.filter((format) => formats.includes(format)), ...formats]);
  if (!byId("format").length) byId("format").append(...[...ordered].map((format) => new Option(formatName(format), format)));
  byId("learn").hidden = !canLearn;
  const books = new Set([...pages, ...removed].filter(({ number }) => number > 1).map((page) => page.name));
  isOneFile = new Set([...pages, ...removed].map((page) => page.name)).size === 1;
  for (const page of [...pages, ...removed]) update(page, books.has(page.name));
  const [list, wanted] = [byId("pages"), pages.map(({ id }) => items.get(id).element)];
  const shown = [...list.children];
  if (shown.length !== wanted.length || wanted.some((item, place) => item !== shown[place])) {
    list.replaceChildren(...wanted);
    markOpenPage(openId);
  }
  byId("removed").hidden = !removed.length;
  byId("removed").querySelector("div").replaceChildren(...removed.map(restoreButton));
}

function update(page, isOneOfMany) {
  const item = items.get(page.id) ?? newItem(page);
  const progress = page.progress?.join("/") ?? say("page.unread");
  items.set(page.id, Object.assign(item, { page, isOneOfMany }));
  if (item.shown === titleOf(page.id) + progress) return;
  const [, title, count] = item.element.firstChild.children;
  const [accepted, lines] = page.progress ?? [0, 0];
  [title.textContent, count.textContent, item.shown] = [titleOf(page.id), progress, titleOf(page.id) + progress];
  item.element.style.setProperty("--done", `${100 * accepted / (lines || 1)}%`);
}

function newItem({ id, name }) {
  const link = element("a", { href: `#${id}`, title: name }, element("img", { alt: "" }), element("span"), element("small"));
  const item = element("li", {}, link);
  item.dataset.index = id;
  showThumbnailWhenSeen(item);
  return { element: item };
}

function restoreButton({ id }) {
  const button = element("button", { title: say("command.restore-page") }, `↩ ${titleOf(id)}`);
  Object.assign(button.dataset, { command: "restore-page", index: id });
  return button;
}

export function markOpenPage(id) {
  items.get(openId)?.element.firstChild.removeAttribute("aria-current");
  const link = items.get(openId = id)?.element.firstChild;
  if (project.back) byId("back").href = id ? `${project.back}/${id}` : project.back;
  link?.setAttribute("aria-current", "page");
  link?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
