// Sends every edit at once, and keeps trying until the server has it or reports a conflict.
import { byId } from "../common/dom.js";
import { say } from "../common/language.js";
import { clearPassingNotice } from "../common/notice.js";
import { deliver, discard, keep } from "./outbox.js";
import { showStranded } from "./stranded.js";

const RETRY_MILLISECONDS = 2000;
const tab = crypto.randomUUID();
const unsaved = new Map(); // from a line to its last edit, and any failure
let edits = 0;

export const hasUnsaved = () => unsaved.size > 0;
export const unsavedEdits = () => [...unsaved.values()].map(({ edit }) => edit);
const failed = () => [...unsaved.values()].find(({ failure }) => failure);

export async function allSent() {
  await Promise.all([...unsaved.values()].map(({ sent }) => sent));
}

export function forget(line) {
  if (unsaved.has(line)) discard(unsaved.get(line).edit);
  unsaved.delete(line);
  showStatus();
}

export function save(line) {
  const { page, id, text, state, revision } = line;
  const edit = { page, id, text, state, revision, tab, number: ++edits };
  const attempt = { edit, isKept: keep(edit), failure: unsaved.get(line)?.failure };
  unsaved.set(line, attempt);
  showStatus();
  attempt.sent = send(line, attempt);
}

export function retryNow() {
  for (const [line, attempt] of unsaved) attempt.sent = send(line, attempt);
}

async function send(line, attempt) {
  const isLatest = () => unsaved.get(line) === attempt;
  try {
    line.confirm(await deliver(attempt.edit));
    if (isLatest()) unsaved.delete(line);
    document.dispatchEvent(new Event("saved"));
  } catch (error) {
    if (!isLatest()) return;
    attempt.failure = error;
    if (error.status === 409) {
      error.message = say("line.changed");
      line.showConflict(error.answer);
    } else if (error.answer?.lineIsGone) {
      unsaved.delete(line);
      showStranded(attempt.edit);
      document.dispatchEvent(new Event("stale"));
    } else {
      setTimeout(() => isLatest() && (attempt.sent = send(line, attempt)), RETRY_MILLISECONDS);
    }
  }
  showStatus();
}

function showStatus() {
  const { failure, isKept } = failed() ?? {};
  byId("saved").textContent = failure ? say("saving.failed", { why: failure.message }) : say(unsaved.size ? "saving.busy" : "saving.done");
  byId("saved").classList.toggle("failing", Boolean(failure));
  byId("reconnect").hidden = !failure?.isUnreachable;
  byId("kept").hidden = !isKept;
  if (!unsaved.size) clearPassingNotice();
}

export function warnOnLeaving(event) {
  if (failed()) event.preventDefault();
}

addEventListener("beforeunload", warnOnLeaving);
