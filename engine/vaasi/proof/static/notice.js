// The strip in which the user is told what is going on, or what went wrong.

const strip = document.getElementById("notice");

export function tell(text, isError = false) {
  strip.firstElementChild.textContent = text;
  strip.classList.toggle("error", isError);
  strip.hidden = !text;
}

// Wraps an action so that its failure is shown.
export const reporting = (action) => async (...values) => {
  try {
    await action(...values);
  } catch (error) {
    tell(error instanceof TypeError ? "The server does not answer." : error.message, true);
  }
};

strip.lastElementChild.addEventListener("click", () => tell(""));
