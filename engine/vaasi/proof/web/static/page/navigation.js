// Moving from line to line, from doubt to doubt and from page to page.
import { showNotice } from "../common/notice.js";
import { placeOf, project } from "../project/page-list.js";
import { current, focusPart, inTurn, lines, openPage, pageId, pageState } from "./page.js";

export const stepPage = (step) => inTurn(async () => {
  const neighbour = project.pages[placeOf(pageId) + step];
  if (neighbour) await openPage(neighbour.id);
});

// Opens the page that the address names, or else the first that is not finished.
export const openNamedPage = () => {
  const named = location.hash;
  const isUnfinished = ({ progress }) => !progress || progress[0] < progress[1];
  const { pages } = project;
  return inTurn(() => openPage((pages.find(({ id }) => `#${id}` === named) ?? pages.find(isUnfinished) ?? pages[0])?.id));
};

export function stepLine(step) {
  lines[lines.indexOf(current) + step]?.focus(0);
}

export const focusedOmission = () => Number(document.activeElement.closest(".omission")?.dataset.index ?? -1);
export const nextOmission = () => focusPart(".omission", (focusedOmission() + 1) % pageState?.omissions.length);

export function acceptLine() {
  if (!current) return;
  if (current.state === "open") current.change({ state: "accepted" });
  lines.slice(lines.indexOf(current) + 1).find((line) => line.state !== "deleted")?.focus(0);
}

export function goToDoubt(step) {
  const here = lines.indexOf(current);
  const { selectionStart = 0, selectionEnd = 0 } = current?.field ?? {};
  const doubts = lines.flatMap((line, index) => line.doubts.map((doubt) => ({ ...doubt, line, index })));
  const found = step > 0
    ? doubts.find(({ index, start }) => index > here || (index === here && start >= selectionEnd)) ?? doubts[0]
    : doubts.findLast(({ index, end }) => index < here || (index === here && end <= selectionStart)) ?? doubts.at(-1);
  if (found) found.line.focus(found.start, found.end);
  else showNotice("No doubtful word is left on this page.");
}
