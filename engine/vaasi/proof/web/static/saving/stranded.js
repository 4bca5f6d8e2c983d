// Kept edits that cannot simply be saved, since their line has changed or gone. The user decides.
import { byId, fromTemplate } from "../common/dom.js";
import { say } from "../common/language.js";
import { reporting } from "../common/notice.js";
import { deliver, discard } from "./outbox.js";

// `theirs` is the line as it now stands, if it is still there.
export function showStranded(edit, theirs) {
  const item = fromTemplate("stranded-template");
  const [mine, now] = item.querySelectorAll("q");
  item.querySelector("a").href = `#${edit.page}`;
  mine.textContent = edit.text;
  now.textContent = theirs?.state === "deleted" ? say("deleted") : theirs?.text;
  for (const part of item.querySelectorAll(theirs ? ".if-gone" : ".if-changed")) part.remove();
  item.querySelector(".mine")?.addEventListener("click", reporting(async () => {
    item.remove();
    await saveKept({ ...edit, revision: theirs.revision });
    document.dispatchEvent(new Event("stale"));
  }));
  item.querySelector(".discard").addEventListener("click", () => {
    discard(edit);
    item.remove();
  });
  byId("stranded").append(item);
}

// Returns whether it was saved.
export async function saveKept(edit) {
  try {
    return Boolean(await deliver(edit));
  } catch (error) {
    if (error.isUnreachable || error.status >= 500) throw error;
    showStranded(edit, error.status === 409 ? error.answer : undefined);
    return false;
  }
}
