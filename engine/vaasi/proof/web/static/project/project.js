// What concerns the whole project: adding files, exporting and learning.
import { byId } from "../common/dom.js";
import { download, formatName } from "../common/download.js";
import { inPlainWords, say } from "../common/language.js";
import { showNotice } from "../common/notice.js";
import { fetchJson } from "../common/server.js";
import { allSent } from "../saving/saving.js";
import { project } from "./page-list.js";

const POLL_MILLISECONDS = 1500;
const [formats, learnButton] = ["format", "learn"].map(byId);

// Returns the first page that was added.
export async function addFiles(files) {
  const [pages, faults] = [[], []];
  for (const file of files) {
    showNotice(say("adding", { name: file.name }));
    try {
      if (file.size > project.maxUpload) throw new Error(say("fault.too-large", { size: project.maxUpload / 2 ** 20 }));
      pages.push(...(await fetchJson("POST", `files?name=${encodeURIComponent(file.name)}`, file)).pages);
    } catch (error) {
      faults.push(`${file.name}: ${error.message}`);
    }
  }
  showNotice(faults.join("\n"), true);
  return pages[0];
}

export async function exportProject() {
  showNotice(say("export.busy"));
  await allSent();
  const faults = await download(`export/${encodeURIComponent(formats.value)}`, project.name);
  showNotice([say("download.done", { format: formatName(formats.value) }), ...faults].join("\n"));
}

// With "GET", only takes up a run that is already going.
export async function learn(method = "POST") {
  await allSent();
  let { state, messages } = await fetchJson(method, "learning");
  if (method === "GET" && state !== "running") return;
  learnButton.disabled = true;
  try {
    while (state === "running") {
      showNotice(`${say("learning.busy")} ${messages.at(-1) ?? ""}`);
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      ({ state, messages } = await fetchJson("GET", "learning"));
    }
  } finally {
    learnButton.disabled = false;
  }
  const outcome = messages.filter((message) => !message.startsWith("step ")).slice(-2).map(inPlainWords);
  if (state === "done") outcome.push(say("learning.done"));
  showNotice(outcome.join("\n"), state !== "done");
}
