// Carries unsaved edits over a restart of the server, which always has a new address.
//
// On the same port, the tab with the new address finds them in the browser's storage, and tells the
// older tabs where the server is. To another port they travel in the address, after its "#".
import { APPLICATION, followRestarts } from "../common/address.js";
import { byId } from "../common/dom.js";
import { say } from "../common/language.js";
import { reporting, showNotice } from "../common/notice.js";
import { keep, keptEdits, openOutbox } from "./outbox.js";
import { retryNow, unsavedEdits, warnOnLeaving } from "./saving.js";
import { saveKept } from "./stranded.js";

const HANDED_OVER = "#edits=";
const ADDRESS = /^http:\/\/(127\.0\.0\.1|localhost):\d+\/[\w-]+\/$/;
let projectKey;

export async function resume({ key, back }) {
  projectKey = key;
  openOutbox(key);
  followRestarts(back ? APPLICATION : key, retryNow);
  let saved = 0;
  for (const edit of editsToSave()) saved += await saveKept(edit);
  if (saved) showNotice(say("restart.saved", { count: saved }));
}

function editsToSave() {
  if (!location.hash.startsWith(HANDED_OVER)) return keptEdits();
  const { key, page, edits } = JSON.parse(decodeURIComponent(location.hash.slice(HANDED_OVER.length)));
  if (key !== projectKey) throw new Error(say("restart.other-project"));
  const unkept = edits.filter((edit) => !keep(edit));
  history.replaceState(null, "", page);
  return [...keptEdits(), ...unkept];
}

byId("reconnect").addEventListener("submit", (event) => {
  event.preventDefault();
  reporting(() => {
    const address = byId("address").value.trim().replace(/#.*/, "");
    if (!ADDRESS.test(address)) throw new Error(say("restart.bad-address"));
    const handed = { key: projectKey, page: location.hash, edits: unsavedEdits() };
    removeEventListener("beforeunload", warnOnLeaving);
    location.assign(address + location.pathname.replace(/^\/[^/]+\//, "") + HANDED_OVER + encodeURIComponent(JSON.stringify(handed)));
  })();
});
