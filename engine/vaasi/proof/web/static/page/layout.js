// Changes to the open page's layout. The server makes them, and can undo them.
import { byId } from "../common/dom.js";
import { record } from "./history.js";
import { focusedOmission } from "./navigation.js";
import { reporting, showNotice } from "../common/notice.js";
import { current, currentBlock, focusFirstOpen, focusPart, inTurn, lines, openPage, pageId, pageState, show } from "./page.js";
import { fetchJson } from "../common/server.js";

const ROLES = [...byId("block-template").content.querySelector("select").options].map(({ value }) => value);

// `fieldsOf` is called when the change's turn comes, and gives nothing if there is nothing to change.
export const changeLayout = (action, fieldsOf = () => ({}), blockStep = 0) => inTurn(async () => {
  const fields = pageState && fieldsOf();
  if (!fields) return;
  const [page, place] = [pageId, lines.indexOf(current)];
  const request = () => fetchJson("POST", `pages/${page}/layout/${action}`, { ...fields, layout: pageState.layout });
  showNotice("");
  const { line, step } = await show(page, request).catch(async (error) => {
    if (error.status === 409) await openPage(page);
    throw error;
  });
  if (line) lines.find(({ id }) => id === line)?.focus();
  else if ("block" in fields) focusPart(".block", fields.block + (step ? blockStep : 0));
  if (current === undefined && currentBlock === undefined) refocus(action === "turn" ? 0 : place);
  if (step) record({ before: "undo", after: "redo", change: (_, way) => retrace(page, step, way) });
});

async function retrace(page, step, way) {
  const place = page === pageId ? lines.indexOf(current) : 0;
  await show(page, () => fetchJson("POST", `pages/${page}/steps/${step}/${way}`));
  refocus(place);
}

function refocus(place) {
  const line = current ?? lines[place];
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
  const { value, selectionStart } = current?.field ?? {};
  return current && { line: current.id, before: value.slice(0, selectionStart), after: value.slice(selectionStart) };
});

export const nextRole = () => changeLayout("set-role", () => {
  const place = ROLES.indexOf(pageState.blocks[currentBlock]?.role);
  return place >= 0 && { block: currentBlock, role: ROLES[(place + 1) % ROLES.length] };
});

// With no `index`, takes in the omission that has the focus, or else the first.
export function takeIn(index = Math.max(focusedOmission(), 0)) {
  return changeLayout("take-in", () => {
    if (pageState.omissions.length) return { omission: index };
    showNotice("Nothing is left out of this page.");
  });
}

byId("lines").addEventListener("change", reporting(({ target }) => {
  if (!target.matches("select")) return;
  return changeLayout("set-role", ofBlock(Number(target.closest(".block").dataset.index), { role: target.value }));
}));
