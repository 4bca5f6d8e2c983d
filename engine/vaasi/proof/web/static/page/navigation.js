// Moving from line to line, from doubt to doubt and from page to page.
import { say } from "../common/language.js";
import { showNotice } from "../common/notice.js";
import { placeOf, project } from "../project/page-list.js";
import { current, currentTable, focusPart, inTurn, lines, openPage, pageId, pageState } from "./page.js";
import { partAt, partInColumn } from "./table.js";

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

// In a table, the cursor keeps to its column.
export function stepLine(step) {
  const [id, part] = (current?.cell && partInColumn(currentTable(), current, step)) || [];
  if (id) return lines.find((line) => line.id === id).focusPart(part);
  const own = currentTable()?.cells.flatMap(({ parts }) => parts.map(([line]) => line)) ?? [];
  const onward = step > 0 ? lines.slice(lines.indexOf(current) + 1) : lines.slice(0, lines.indexOf(current)).reverse();
  onward.find((line) => !own.includes(line.id))?.focus(0);
}

export const focusedOmission = () => Number(document.activeElement.closest(".omission")?.dataset.index ?? -1);
export const nextOmission = () => focusPart(".omission", (focusedOmission() + 1) % pageState?.omissions.length);

// It passes over a running head or a page number, as to accept one is to keep it in the text.
export function acceptLine() {
  if (!current) return;
  if (current.state === "open") current.change({ state: "accepted" });
  const next = lines.slice(lines.indexOf(current) + 1).find((line) => line.state !== "deleted" && !line.isLeftOut);
  next?.focusPart(partAt(next, current.cell?.column ?? 0));
}

export function goToDoubt(step) {
  const here = lines.indexOf(current);
  const [selectionStart, selectionEnd] = current?.selection ?? [0, 0];
  const doubts = lines.flatMap((line, index) => line.marks.map((doubt) => ({ ...doubt, line, index })));
  const found = step > 0
    ? doubts.find(({ index, start }) => index > here || (index === here && start >= selectionEnd)) ?? doubts[0]
    : doubts.findLast(({ index, end }) => index < here || (index === here && end <= selectionStart)) ?? doubts.at(-1);
  if (found) found.line.focus(found.start, found.end);
  else showNotice(say("doubts.none"));
}
