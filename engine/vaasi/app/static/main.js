// Starts the application, and shows the home page or the document that the address names.
import { APPLICATION, followRestarts } from "../static/common/address.js";
import { byId } from "../static/common/dom.js";
import { loadFonts } from "../static/common/fonts.js";
import { clearPassingNotice, reporting } from "../static/common/notice.js";
import { fetchJson, send } from "../static/common/server.js";
import "./downloads.js";
import "./intake.js";
import "./menus.js";
import { showRecent } from "./recent.js";
import { closeDocument, openDocument, showProgress } from "./viewer.js";

const [BUSY_MILLISECONDS, IDLE_MILLISECONDS] = [350, 5000];
let [poll, isStopped] = [undefined, false];

const namedDocument = () => location.hash.match(/^#([0-9a-f]{16})(?:\/(\d+))?$/)?.slice(1) ?? [];

// Asks the server how far it has come: often while it is reading, and seldom otherwise.
const refresh = reporting(async () => {
  let isReading = false;
  try {
    isReading = await (namedDocument().length ? showProgress() : showRecent());
    clearPassingNotice();
  } catch (error) {
    if (error.status === 404) location.hash = ""; // it was deleted
    throw error;
  } finally {
    clearTimeout(poll);
    if (!isStopped) poll = setTimeout(refresh, isReading ? BUSY_MILLISECONDS : IDLE_MILLISECONDS);
  }
});

async function route() {
  const [id, page] = namedDocument();
  for (const part of document.querySelectorAll(".at-home, .in-document")) part.hidden = part.matches(".at-home") === Boolean(id);
  [byId("stopped").hidden, byId("language").hidden, isStopped] = [true, false, false];
  closeDocument();
  if (id) await reporting(openDocument)(id, Number(page));
  else document.title = "vaasi";
  document.querySelector(id ? "#title" : "#home h1").focus({ preventScroll: true });
  await refresh();
}

byId("quit").addEventListener("click", async () => {
  isStopped = true;
  clearTimeout(poll);
  await send("POST", "quit").catch(() => {}); // it may have stopped already
  for (const part of document.querySelectorAll(".at-home:not(.brand), #language")) part.hidden = true;
  byId("stopped").hidden = false;
});
addEventListener("hashchange", route);
addEventListener("pageshow", ({ persisted }) => persisted && route()); // back from the proofreader
document.addEventListener("changed", refresh);
followRestarts(APPLICATION, () => (isStopped ? route() : refresh()));

await reporting(async () => loadFonts((await fetchJson("GET", "typing")).fonts))();
await route();
