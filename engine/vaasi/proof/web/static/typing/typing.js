// Typing another script on a Latin keyboard. What an input method composes is left alone.
import { byId } from "../common/dom.js";
import { sayOr } from "../common/language.js";
import { store, stored } from "../common/storage.js";
import { KeyMap } from "./key-map.js";

const CHOICE = "key-map";
const menu = byId("key-map");
let keyMaps = [];
let run; // the keys typed since the cursor last moved, and what they left in their field
let lastField;

export const activeKeyMap = () => keyMaps[menu.selectedIndex - 1];

export function offerKeyMaps(tables) {
  keyMaps = tables.map(([name, entries]) => new KeyMap(name, entries));
  menu.append(...keyMaps.map(({ name }) => new Option(sayOr(`name.${name}`, name), name)));
  menu.hidden = !keyMaps.length;
  menu.selectedIndex = 1 + keyMaps.findIndex(({ name }) => name === stored(CHOICE));
}

export function nextKeyMap() {
  menu.selectedIndex = (menu.selectedIndex + 1) % menu.length;
  menu.dispatchEvent(new Event("change"));
}

export const returnToText = () => lastField?.focus({ preventScroll: true });

// Puts text in place of a stretch of the field that last had the focus, as if it had been typed.
export function insertText(text, field = lastField, start = field?.selectionStart, end = field?.selectionEnd) {
  if (!field?.isConnected || field.readOnly) return;
  field.focus({ preventScroll: true });
  field.setRangeText(text, start, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

function type(field, key, keyMap) {
  const { value, selectionStart, selectionEnd } = field;
  const goesOn = run?.field === field && run.value === value && run.end === selectionStart && run.end === selectionEnd;
  if (!goesOn) {
    const { keys, text } = keyMap.resume(value.slice(0, selectionStart), key);
    run = { field, keys, start: selectionStart - text.length };
  }
  run.keys += key;
  insertText(keyMap.convert(run.keys).replace(/^ /, ""), field, run.start, selectionEnd);
  Object.assign(run, { value: field.value, end: field.selectionEnd });
  if (!keyMap.uses(key)) run = undefined; // so that a word may begin after a bracket or a quote
}

addEventListener("beforeinput", (event) => {
  const isKey = event.inputType === "insertText" && !event.isComposing && /^[!-~]$/.test(event.data);
  if (!isKey || !activeKeyMap() || !event.target.matches(".script") || event.target.readOnly) return;
  event.preventDefault();
  type(event.target, event.data, activeKeyMap());
});
addEventListener("focusin", ({ target }) => target.matches(".script") && (lastField = target));
menu.addEventListener("change", () => {
  run = undefined;
  store(CHOICE, menu.value);
  returnToText();
});
