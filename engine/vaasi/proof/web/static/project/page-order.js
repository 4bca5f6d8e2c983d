// Moving, removing and restoring pages, by key, by button or by dragging in the list.
import { byId } from "../common/dom.js";
import { say } from "../common/language.js";
import { reporting, showNotice } from "../common/notice.js";
import { fetchJson } from "../common/server.js";
import { record } from "../page/history.js";
import { inTurn, openPage, pageId } from "../page/page.js";
import { loadProject, placeOf, project, titleOf } from "./page-list.js";

const REMOVED = -1; // as a page's place
const list = byId("pages");
let dragged;

async function putPage(id, place) {
  const left = placeOf(id);
  await (place === REMOVED ? fetchJson("DELETE", `pages/${id}/place`) : fetchJson("PUT", `pages/${id}/place`, { place }));
  await loadProject();
  showNotice(place === REMOVED ? say("page.removed", { title: titleOf(id) }) : "");
  await openPage(place === REMOVED ? (project.pages[left] ?? project.pages.at(-1))?.id : id);
}

async function move(id, after) {
  const before = placeOf(id);
  if (!id || before === after) return;
  await putPage(id, after);
  record({ before, after, change: (_, place) => putPage(id, place) });
}

export const removePage = () => inTurn(() => move(pageId, REMOVED));
export const movePage = (step) => inTurn(() => move(pageId, Math.min(Math.max(placeOf(pageId) + step, 0), project.pages.length - 1)));

// It goes after the page that was added just before it.
export const restorePage = (id) => inTurn(() => {
  const earlier = project.pages.map((page) => page.id).filter((other) => other < id);
  return move(id, placeOf(Math.max(...earlier)) + 1);
});

const idAt = ({ target }) => Number(target.closest("li")?.dataset.index);

list.addEventListener("dragstart", (event) => (dragged = idAt(event)));
list.addEventListener("dragend", () => (dragged = undefined));
list.addEventListener("dragover", (event) => dragged && event.preventDefault());
list.addEventListener("drop", reporting((event) => {
  const [id, onto] = [dragged, idAt(event)];
  if (!id) return;
  event.preventDefault();
  if (onto) return inTurn(() => move(id, placeOf(onto)));
}));
