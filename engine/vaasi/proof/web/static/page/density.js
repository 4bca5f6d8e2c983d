// The compact view, in which many more lines fit.
import { byId } from "../common/dom.js";
import { store, stored } from "../common/storage.js";
import { current } from "./page.js";

const CHOICE = "compact";

export function toggleCompact(isCompact = !document.body.matches(".compact")) {
  document.body.classList.toggle("compact", isCompact);
  byId("compact").ariaPressed = String(isCompact);
  store(CHOICE, isCompact);
  current?.field.scrollIntoView({ block: "center" });
}

toggleCompact(Boolean(stored(CHOICE)));
