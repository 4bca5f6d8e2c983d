// The notice bar, for status and error messages.
import { say } from "./language.js";
import { ServerError } from "./server.js";

const BRIEF_MILLISECONDS = 8000;
const strip = document.getElementById("notice");
let isPassing = false; // it is true only until the server answers again
let timer;

export function showNotice(text, isError = false) {
  strip.firstElementChild.textContent = text;
  strip.classList.toggle("error", isError);
  strip.hidden = !text;
  isPassing = false;
  clearTimeout(timer);
}

// For news that asks nothing of the user.
export function showBriefly(text) {
  showNotice(text);
  timer = setTimeout(() => showNotice(""), BRIEF_MILLISECONDS);
}

export const clearPassingNotice = () => isPassing && showNotice("");

// Wraps an action so that its failure is shown.
export const reporting = (action) => async (...values) => {
  try {
    await action(...values);
  } catch (error) {
    showNotice(error instanceof ServerError && !error.isUnreachable ? say("failed", { why: error.message }) : error.message, true);
    isPassing = Boolean(error.isPassing || error.isUnreachable);
  }
};

strip.lastElementChild.addEventListener("click", () => showNotice(""));
