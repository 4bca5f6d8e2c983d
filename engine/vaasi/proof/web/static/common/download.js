// The output formats by name, and saving an export as a file.
import { inPlainWords, sayOr } from "./language.js";
import { send } from "./server.js";

const KEPT_MILLISECONDS = 60_000; // Safari reads the file only after the click has returned

export const MAIN_FORMATS = ["docx", "xlsx", "pdf", "txt-flowed"];
export const formatName = (format) => sayOr(`format.${format}`, format);

// Saves what `path` exports under a title, and returns what the export lacks.
export async function download(path, title) {
  const response = await send("GET", path);
  const link = document.createElement("a");
  link.download = title + response.headers.get("Content-Disposition").match(/filename="?export([^";]*)/)[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MILLISECONDS);
  return [...new Set(JSON.parse(response.headers.get("X-Faults")).map(inPlainWords))];
}
