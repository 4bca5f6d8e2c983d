// How far a document is read, with a button that cancels the reading or takes it up again.
import { fromTemplate } from "../static/common/dom.js";
import { say } from "../static/common/language.js";
import { reporting } from "../static/common/notice.js";
import { fetchJson } from "../static/common/server.js";

const SECONDS_STEP = 5;

export async function setReading(id, isReading) {
  await fetchJson(isReading ? "PUT" : "DELETE", `documents/${id}/queue`);
  document.dispatchEvent(new Event("changed"));
}

function timeLeft(seconds) {
  if (seconds === null) return "";
  if (seconds > 55) return say("progress.minutes", { count: Math.round(seconds / 60) });
  return say("progress.seconds", { count: Math.ceil(seconds / SECONDS_STEP) * SECONDS_STEP });
}

export class Progress {
  element = fromTemplate("progress-template");

  constructor() {
    this.element.querySelector("button").addEventListener("click", reporting(() => setReading(this.id, !this.isReading)));
  }

  // Takes the server's summary of a document.
  show({ id, pages = 0, read = 0, isReading, secondsLeft, failures = {} }) {
    const [[bar, text, button], failed] = [this.element.children, Object.keys(failures).length];
    const state = isReading ? timeLeft(secondsLeft) : failed ? say("progress.failed", { count: failed }) : say("progress.cancelled");
    Object.assign(this, { id, isReading });
    Object.assign(bar, { max: pages || 1, value: read });
    text.textContent = [say("progress.read", { read, count: pages }), state].filter(Boolean).join(" · ");
    button.textContent = say(isReading ? "cancel" : failed ? "progress.retry" : "progress.resume");
    this.element.hidden = read === pages;
  }
}
