// Copying and downloading the open document. Both wait until its reading has ended.
import { byId, element } from "../static/common/dom.js";
import { download, formatName, MAIN_FORMATS } from "../static/common/download.js";
import { say } from "../static/common/language.js";
import { reporting, showBriefly, showNotice } from "../static/common/notice.js";
import { fetchJson, send } from "../static/common/server.js";
import { needsPassword, showFault } from "./faults.js";
import { opened } from "./viewer.js";

const POLL_MILLISECONDS = 500;
const LINES = "lines"; // for training, and so only in the proofreader
const [more, copy] = [byId("more").querySelector(".menu"), byId("copy")];
const waiting = new Set(); // the buttons that were pressed, and are not done

const exportPath = ({ id }, format) => `documents/${id}/export/${encodeURIComponent(format)}?pages=read`;

// Resolves once the document is no longer being read. Leaving it is no reason to stop waiting.
async function whenRead(own) {
  const summary = () => fetchJson("GET", `documents/${own.id}`);
  let now = await summary();
  if (now.isReading) showNotice(say("download.waiting"));
  for (; now.isReading; now = await summary()) await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  if (!now.read) throw new Error(say("download.nothing"));
  showNotice(say("download.busy"));
  return now;
}

function showOutcome(done, { pages, read }, faults = []) {
  const lacks = read < pages ? [say("download.unread", { count: pages - read }), ...faults] : faults;
  if (lacks.length) showNotice([done, ...lacks].join("\n"), read < pages);
  else showBriefly(done);
}

async function save(format, own = opened) {
  const summary = await whenRead(own);
  try {
    showOutcome(say("download.done", { format: formatName(format) }), summary, await download(exportPath(own, format), summary.title));
  } catch (error) {
    if (!needsPassword(error.answer?.error)) throw error;
    showNotice("");
    showFault(summary.title, error, () => save(format, own));
  }
}

async function copyText() {
  const own = opened;
  const ready = whenRead(own);
  const text = ready.then(async () => (await send("GET", exportPath(own, "txt-flowed"))).text());
  // Safari takes only a write that begins within the click.
  const item = new ClipboardItem({ "text/plain": text.then((whole) => new Blob([whole], { type: "text/plain" })) });
  await navigator.clipboard.write([item]).catch(async () => {
    await text;
    throw new Error(say("copy.refused"));
  });
  showOutcome(say("copy.done"), await ready);
}

byId("actions").addEventListener("click", reporting(async ({ target }) => {
  const button = target.closest("[data-format], #copy");
  if (!button || waiting.has(button)) return;
  waiting.add(button);
  try {
    await (button === copy ? copyText() : save(button.dataset.format));
  } finally {
    waiting.delete(button);
  }
}));

document.addEventListener("progress", () => {
  const others = opened.project.formats.filter((format) => ![...MAIN_FORMATS, LINES].includes(format));
  if (!more.children.length) more.append(...others.map((format) => {
    const button = element("button", {}, formatName(format));
    button.dataset.format = format;
    return button;
  }));
});
