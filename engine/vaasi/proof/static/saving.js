// Sends every edit at once, and keeps trying until the server has it or reports a conflict.
import { ServerError, fetchJson } from "./server.js";

const RETRY_MILLISECONDS = 2000;
const tab = crypto.randomUUID();
const status = document.getElementById("saved");
const unsaved = new Map(); // from a line to its last edit's number, and any failure
let edits = 0;

export const hasUnsaved = () => unsaved.size > 0;

export async function allSent() {
  await Promise.all([...unsaved.values()].map((edit) => edit.sent));
}

export function forget(line) {
  unsaved.delete(line);
  showStatus();
}

export function save(line) {
  const edit = { number: ++edits, failure: unsaved.get(line)?.failure };
  unsaved.set(line, edit);
  showStatus();
  edit.sent = deliver(line, edit);
}

async function deliver(line, edit) {
  const { text, state, revision } = line;
  const isLatest = () => unsaved.get(line) === edit;
  try {
    const saved = await fetchJson("PUT", line.path, { text, state, revision, tab, number: edit.number });
    line.revision = Math.max(line.revision, saved.revision);
    if (isLatest()) unsaved.delete(line);
    document.dispatchEvent(new Event("saved"));
  } catch (error) {
    if (!isLatest()) return;
    if (error.status === 409) {
      edit.failure = "a line was changed elsewhere";
      line.showConflict(error.answer);
    } else {
      edit.failure = error instanceof ServerError ? error.message : "the server does not answer";
      setTimeout(() => isLatest() && save(line), RETRY_MILLISECONDS);
    }
  }
  showStatus();
}

function showStatus() {
  const failure = [...unsaved.values()].find((edit) => edit.failure)?.failure;
  status.textContent = failure ? `Not saved: ${failure}` : unsaved.size ? "Saving…" : "Saved";
  status.classList.toggle("failing", Boolean(failure));
}

addEventListener("beforeunload", (event) => {
  if ([...unsaved.values()].some((edit) => edit.failure)) event.preventDefault();
});
