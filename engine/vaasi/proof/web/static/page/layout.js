// Changes to the open page's layout. The server makes them, and can undo them.
import { byId } from "../common/dom.js";
import { say } from "../common/language.js";
import { reporting, showNotice } from "../common/notice.js";
import { fetchJson } from "../common/server.js";
import { LEVELLED } from "./blocks.js";
import { record } from "./history.js";
import { focusedOmission } from "./navigation.js";
import { current, currentBlock, currentTable, focusFirstOpen, focusPart, inTurn, lines, openPage, pageId, pageState, show } from "./page.js";
import { partAt } from "./table.js";

const [KINDS, LEVELS] = [...byId("paragraph-template").content.querySelectorAll("select")].map(({ options }) => [...options].map(({ value }) => value));
const following = (values, value, step) => values.at((values.indexOf(value) + step) % values.length);

// `fieldsOf` is called when the change's turn comes, and gives nothing if there is nothing to change.
// The cursor then goes `step` blocks on, or in a table that many columns.
export const changeLayout = (action, fieldsOf = () => ({}), step = 0) => inTurn(async () => {
  const fields = pageState && fieldsOf();
  if (!fields) return;
  const [page, place, column] = [pageId, lines.indexOf(current), current?.cell?.column];
  const request = () => fetchJson("POST", `pages/${page}/layout/${action}`, { ...fields, layout: pageState.layout });
  showNotice("");
  const { line, step: made } = await show(page, request).catch(async (error) => {
    if (error.status === 409) await openPage(page);
    throw error;
  });
  const changed = lines.find(({ id }) => id === line);
  if (changed?.cell) changed.focusPart(partAt(changed, (column ?? 0) + step));
  else if (changed) changed.focus();
  else if ("block" in fields) focusPart(".block", fields.block + (made ? step : 0));
  if (current === undefined && !("block" in fields && currentBlock !== undefined)) refocus(action === "turn" ? 0 : place);
  if (made) record({ before: "undo", after: "redo", change: (_, way) => retrace(page, made, way) });
});

async function retrace(page, step, way) {
  const place = page === pageId ? lines.indexOf(current) : 0;
  await show(page, () => fetchJson("POST", `pages/${page}/steps/${step}/${way}`));
  refocus(place);
}

function refocus(place) {
  const line = current ?? lines[place] ?? lines[place - 1];
  if (line) line.focus();
  else focusFirstOpen();
}

const ofLine = (more) => () => current && { line: current.id, ...more };
const ofBlock = (index, more) => () => (index ?? currentBlock) >= 0 && { block: index ?? currentBlock, ...more };

export const moveLine = (down) => changeLayout("move-line", ofLine({ down }));
export const joinLine = () => changeLayout("join-line", ofLine());
export const toggleParagraph = () => changeLayout("toggle-paragraph", ofLine());
export const toggleBlock = () => changeLayout("toggle-block", ofLine());
export const moveBlock = (down, index) => changeLayout("move-block", ofBlock(index, { down }), down ? 1 : -1);
export const removePicture = (index) => changeLayout("remove-picture", ofBlock(index));
export const turnPage = (quarters) => changeLayout("turn", () => ({ quarters }));

export const splitLine = () => changeLayout("split-line", () => {
  const [cursor] = current?.selection ?? [];
  return current && { line: current.id, before: current.text.slice(0, cursor), after: current.text.slice(cursor) };
});

function kindOf(paragraph) {
  const [kind, level] = [...paragraph.querySelector(".tools").querySelectorAll("select")].map(({ value }) => value);
  return { line: paragraph.contains(current?.element) ? current.id : Number(paragraph.dataset.line), kind, level: Number(level) };
}

const changeKind = (changes) => changeLayout("set-kind", () => {
  const now = current && kindOf(current.element.closest(".paragraph"));
  return now && changes(now) && { ...now, ...changes(now) };
});
export const stepKind = (step) => changeKind(({ kind }) => ({ kind: following(KINDS, kind, step) }));
export const nextLevel = () => changeKind(({ kind, level }) => LEVELLED.includes(kind) && { level: Number(following(LEVELS, String(level), 1)) });

// A button of a table gives its block's `index`, and the cursor may be elsewhere.
const changeTable = (action, more = () => ({}), step = 0) => (index) => changeLayout(action, () => {
  if (current?.cell && (index ?? currentBlock) === currentBlock) return { line: current.id, part: current.part, ...more(current.cell) };
  showNotice(say("table.no-cell"));
}, step);
export const insertRow = (after) => changeTable("insert-row", () => ({ after }), -Infinity);
export const insertColumn = (after) => changeTable("insert-column", () => ({ after }), Number(after));
export const mergeCells = (down) => changeTable("merge-cells", () => ({ down }));
export const [deleteRow, deleteColumn, splitCell] = ["delete-row", "delete-column", "split-cell"].map((action) => changeTable(action));
export const toggleHeader = changeTable("set-header", ({ row, rowSpan }) => ({ rows: currentTable().headerRows === row + rowSpan ? row : row + rowSpan }));

// With no `index`, takes in the omission that has the focus, or else the first.
export function takeIn(index = Math.max(focusedOmission(), 0)) {
  return changeLayout("take-in", () => {
    if (pageState.omissions.length) return { omission: index };
    showNotice(say("omissions.none"));
  });
}

byId("lines").addEventListener("change", reporting(({ target }) => {
  if (!target.matches("select")) return;
  const { line, ...chosen } = kindOf(target.closest(".paragraph"));
  if (target.matches(".header-rows")) return changeLayout("set-header", () => ({ line, part: 0, rows: Number(target.value) }));
  return changeLayout("set-kind", () => ({ line, ...chosen }));
}));
