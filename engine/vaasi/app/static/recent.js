// The home page's list of documents, and deleting one.
import { byId, fromTemplate } from "../static/common/dom.js";
import { inPlainWords, language, say } from "../static/common/language.js";
import { reporting, showBriefly } from "../static/common/notice.js";
import { fetchJson } from "../static/common/server.js";
import { Progress } from "./progress.js";

const [list, dialog] = [byId("recent").querySelector("ul"), byId("confirm")];
const dates = new Intl.DateTimeFormat(`${language}-IN`, { dateStyle: "medium", timeStyle: "short" });
const items = new Map(); // from a document's id, so that the focus stays where it is

// Returns whether any document is being read.
export async function showRecent() {
  const { documents } = await fetchJson("GET", "documents");
  const wanted = documents.map(update);
  for (const item of [...list.children].filter((each) => !wanted.includes(each))) item.remove();
  wanted.forEach((item, place) => item === list.children[place] || list.insertBefore(item, list.children[place] ?? null));
  byId("recent").hidden = !documents.length;
  return documents.some(({ isReading }) => isReading);
}

function update(summary) {
  const { id, added, pages, error } = summary;
  if (!items.has(id)) items.set(id, newItem(summary));
  const { element, progress } = items.get(id);
  element.querySelector("small").textContent = error ? inPlainWords(error) : `${say("pages", { count: pages })} · ${dates.format(added * 1000)}`;
  if (pages && !element.querySelector("img").src) element.querySelector("img").src = `documents/${id}/cover`;
  progress.show(summary);
  return element;
}

function newItem({ id, title }) {
  const [element, progress] = [fromTemplate("document-template"), new Progress()];
  const button = element.querySelector("button");
  Object.assign(element.querySelector("a"), { href: `#${id}`, textContent: title });
  button.ariaLabel = `${button.textContent}: ${title}`;
  button.addEventListener("click", reporting(() => askAndDelete(id, title)));
  element.querySelector("div").append(progress.element);
  return { element, progress };
}

async function askAndDelete(id, title) {
  byId("confirm-title").textContent = say("delete.question", { title });
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (!dialog.returnValue) return;
  await fetchJson("DELETE", `documents/${id}`);
  items.delete(id);
  await showRecent();
  showBriefly(say("delete.done", { title }));
  byId("choose-files").focus();
}
