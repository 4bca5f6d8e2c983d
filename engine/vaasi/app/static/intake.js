// Takes the files that are chosen, dropped or pasted. Each file is a document, but the pictures
// in one folder are the pages of one.
import { byId } from "../static/common/dom.js";
import { say } from "../static/common/language.js";
import { reporting, showNotice } from "../static/common/notice.js";
import { fetchJson } from "../static/common/server.js";
import { showFault } from "./faults.js";

const BOOK = /\.(pdf|djvu?)$/i;
const CLUTTER = /(^|\/)(\.|__MACOSX\/|@eaDir\/|Thumbs\.db$|desktop\.ini$)/i;
const NAMES_SHOWN = 5;
const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;
let [queue, batches] = [Promise.resolve(), 0];

// Each item is a `file` with its `path`, which has a folder only if a folder was given.
const folderOf = ({ path }) => path.slice(0, Math.max(path.lastIndexOf("/"), 0));

function add(items) {
  batches++;
  queue = queue.then(() => reporting(addAll)(items)).finally(() => batches--);
}

async function addAll(items) {
  const { maxUpload, suffixes } = await fetchJson("GET", "documents");
  const wanted = items.filter((item) => !folderOf(item) || !CLUTTER.test(item.path)).sort((a, b) => inNaturalOrder(a.path, b.path));
  const isScan = (item) => !folderOf(item) || suffixes.some((suffix) => item.path.toLowerCase().endsWith(suffix));
  const groups = Map.groupBy(wanted.filter(isScan), (item) => (!BOOK.test(item.path) && folderOf(item)) || item);
  const added = [];
  for (const [folder, own] of groups) {
    let id;
    for (const item of own) id = (await addFile(item, typeof folder === "string" && folder, id, maxUpload)) ?? id;
    if (id) added.push(id);
  }
  const others = wanted.filter((item) => !isScan(item)).map(({ file }) => file.name);
  const names = others.slice(0, NAMES_SHOWN).join(", ") + (others.length > NAMES_SHOWN ? ", …" : "");
  showNotice(others.length ? say("home.passed-over", { count: others.length, names }) : groups.size ? "" : say("home.nothing"));
  if (added.length) location.hash = added.length === 1 ? added[0] : "";
}

// Adds a file to the document `id`, or else makes one. Returns the document's id if it was added.
async function addFile(item, folder, id, maxUpload) {
  const { file } = item;
  const query = new URLSearchParams({ name: file.name, ...(folder && { folder: folder.split("/").at(-1) }) });
  showNotice(say("adding", { name: file.name }));
  try {
    if (file.size > maxUpload) throw new Error(say("fault.too-large", { size: maxUpload / 2 ** 20 }));
    await file.slice(0, 1).arrayBuffer().catch(() => Promise.reject(new Error(say("fault.unreadable"))));
    const answer = await fetchJson("POST", id ? `documents/${id}/files?${query}` : `documents?${query}`, file);
    document.dispatchEvent(new Event("changed"));
    return id ?? answer.id;
  } catch (error) {
    showFault(file.name, error, () => add([item]));
  }
}

async function itemsIn(entry) {
  const path = entry.fullPath.slice(1);
  const result = (start) => new Promise(start).catch(() => showFault(path, new Error(say("fault.unreadable"))) ?? []);
  if (entry.isFile) return result((resolve, reject) => entry.file((file) => resolve([{ file, path }]), reject));
  const [reader, items] = [entry.createReader(), []];
  for (let some; (some = await result((...ends) => reader.readEntries(...ends))).length;) { // a hundred at a time
    for (const each of some) items.push(...(await itemsIn(each)));
  }
  return items;
}

const itemOf = (file) => ({ file, path: file.webkitRelativePath || file.name });

// A browser calls every screenshot "image.png".
function named(file) {
  const time = new Date().toLocaleString("sv").replaceAll(":", ".");
  return /^image\.\w+$/.test(file.name) ? new File([file], file.name.replace("image", `${say("screenshot")} ${time}`)) : file;
}

for (const [button, input] of [["choose-files", "files"], ["choose-folder", "folder"]].map((ids) => ids.map(byId))) {
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    add([...input.files].map(itemOf));
    input.value = "";
  });
}
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, async (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type !== "drop") return;
    const dropped = [...event.dataTransfer.items].filter(({ kind }) => kind === "file").map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
    add((await Promise.all(dropped.map(([entry, file]) => (entry?.isDirectory ? itemsIn(entry) : itemOf(file))))).flat());
  });
}
addEventListener("paste", ({ clipboardData: { files }, target }) => {
  if (files.length) add([...files].map(named).map(itemOf));
  else if (!target.matches?.("input")) showNotice(say("home.no-picture"));
});
addEventListener("beforeunload", (event) => batches && event.preventDefault());
