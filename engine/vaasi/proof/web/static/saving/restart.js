// Carries unsaved edits over a restart of the server, which always has a new address.
//
// On the same port, the tab with the new address finds them in the browser's storage, and tells the
// older tabs where the server is. To another port they travel in the address, after its "#".
import { byId, counted } from "../common/dom.js";
import { reporting, showNotice } from "../common/notice.js";
import { keep, keptEdits, openOutbox } from "./outbox.js";
import { retryNow, unsavedEdits, warnOnLeaving } from "./saving.js";
import { saveKept } from "./stranded.js";

const HANDED_OVER = "#edits=";
const ADDRESS = /^http:\/\/(127\.0\.0\.1|localhost):\d+\/[\w-]+\/$/;
let projectKey;

export async function resume(key) {
  projectKey = key;
  openOutbox(key);
  const channel = new BroadcastChannel(key);
  channel.addEventListener("message", ({ data }) => moveTo(data));
  channel.postMessage(location.pathname);
  let saved = 0;
  for (const edit of editsToSave()) saved += await saveKept(edit);
  if (saved) showNotice(`Saved ${counted(saved, "edit")} that this browser had kept.`);
}

function editsToSave() {
  if (!location.hash.startsWith(HANDED_OVER)) return keptEdits();
  const { key, page, edits } = JSON.parse(decodeURIComponent(location.hash.slice(HANDED_OVER.length)));
  if (key !== projectKey) throw new Error("Your edits are for another project. Start that one, and go back a page.");
  const unkept = edits.filter((edit) => !keep(edit));
  history.replaceState(null, "", page);
  return [...keptEdits(), ...unkept];
}

function moveTo(path) {
  history.replaceState(null, "", path + location.hash);
  retryNow();
}

byId("reconnect").addEventListener("submit", (event) => {
  event.preventDefault();
  reporting(() => {
    const address = byId("address").value.trim().replace(/#.*/, "");
    if (!ADDRESS.test(address)) throw new Error("That is not an address that `vaasi proof` prints.");
    const handed = { key: projectKey, page: location.hash, edits: unsavedEdits() };
    removeEventListener("beforeunload", warnOnLeaving);
    location.assign(address + HANDED_OVER + encodeURIComponent(JSON.stringify(handed)));
  })();
});
