// The notice bar, for status and error messages.
import { ServerError } from "./server.js";

const strip = document.getElementById("notice");

export function showNotice(text, isError = false) {
  strip.firstElementChild.textContent = text;
  strip.classList.toggle("error", isError);
  strip.hidden = !text;
}

// Wraps an action so that its failure is shown.
export const reporting = (action) => async (...values) => {
  try {
    await action(...values);
  } catch (error) {
    showNotice(error instanceof ServerError ? `That did not work: ${error.message}.` : error.message, true);
  }
};

strip.lastElementChild.addEventListener("click", () => showNotice(""));
