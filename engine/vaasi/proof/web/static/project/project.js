// What concerns the whole project: adding files, exporting and learning.
import { byId } from "../common/dom.js";
import { showNotice } from "../common/notice.js";
import { project } from "./page-list.js";
import { allSent } from "../saving/saving.js";
import { fetchJson, send } from "../common/server.js";

const POLL_MILLISECONDS = 1500;
const [formats, learnButton] = ["format", "learn"].map(byId);

// Returns the first page that was added.
export async function addFiles(files) {
  const [pages, faults] = [[], []];
  for (const file of files) {
    showNotice(`Adding ${file.name}…`);
    try {
      if (file.size > project.maxUpload) throw new Error(`${file.name}: over ${project.maxUpload / 2 ** 20} MB; name it on the command line`);
      pages.push(...(await fetchJson("POST", `files?name=${encodeURIComponent(file.name)}`, file)).pages);
    } catch (error) {
      faults.push(error.message);
    }
  }
  showNotice(faults.join("\n"), true);
  return pages[0];
}

export async function exportProject() {
  showNotice("Exporting. Any unread pages are read first…");
  await allSent();
  const response = await send("GET", `export/${encodeURIComponent(formats.value)}`);
  const link = document.createElement("a");
  link.download = project.name + response.headers.get("Content-Disposition").match(/filename="?export([^";]*)/)[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  URL.revokeObjectURL(link.href);
  const faults = JSON.parse(response.headers.get("X-Faults"));
  showNotice(faults.length ? ["The export lacks something:", ...faults].join("\n") : "", true);
}

// With "GET", only takes up a run that is already going.
export async function learn(method = "POST") {
  await allSent();
  let { state, messages } = await fetchJson(method, "learning");
  if (method === "GET" && state !== "running") return;
  learnButton.disabled = true;
  try {
    while (state === "running") {
      showNotice(`Learning this book; you can go on proofreading. ${messages.at(-1) ?? ""}`);
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      ({ state, messages } = await fetchJson("GET", "learning"));
    }
  } finally {
    learnButton.disabled = false;
  }
  const outcome = messages.filter((message) => !message.startsWith("step ")).slice(-2);
  if (state === "done") outcome.push("New pages now use it, and so does “Read again”.");
  showNotice(outcome.join("\n"), state !== "done");
}
