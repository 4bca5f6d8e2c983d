// Binds keys and buttons to the commands, and lists the keys.
import { COMMANDS } from "./commands.js";
import { byId, element } from "./common/dom.js";
import { say } from "./common/language.js";
import { reporting } from "./common/notice.js";

const COMPOSING = 229; // the key code of any key that an input method has taken
const ONLY_IN_A_LINE = ["accept", "next-line", "previous-line"];
const NOT_IN_OTHER_FIELDS = ["undo", "redo"];
const CODES = { BracketLeft: "[", BracketRight: "]", Backslash: "\\", Equal: "=", Minus: "-" };
const SHOWN = { ArrowUp: "↑", ArrowDown: "↓", PageUp: "Page Up", PageDown: "Page Down", Escape: "Esc" };

const commands = new Map(Object.values(COMMANDS).flatMap(Object.entries));
const bindings = new Map([...commands].flatMap(([name, [keys]]) => keys.split(" ").map((key, place) => [key, { name, place }])));
const run = (name, ...values) => reporting(commands.get(name)[1])(...values);
const spelled = (key) => key.replace(/\w+$/, (name) => SHOWN[name] ?? name);

// A Tamil layout has no Z, so a key with no Latin letter is named by its place.
function nameOf({ key, code = "", ctrlKey, metaKey, altKey, shiftKey }) {
  const byPlace = CODES[code] ?? code.replace(/^(Key|Digit)/, "");
  const name = /^[a-z]$/i.test(key) ? key.toUpperCase() : /^[A-Z]\w+$/.test(key) ? key : byPlace;
  return [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift", name].filter(Boolean).join("+");
}

function applies(name, target) {
  if (ONLY_IN_A_LINE.includes(name)) return target.matches("textarea");
  if (name === "replace") return !byId("find").hidden && !byId("replace").disabled;
  return !(NOT_IN_OTHER_FIELDS.includes(name) && target.matches("input[type=text]"));
}

addEventListener("keydown", (event) => {
  if (event.isComposing || event.keyCode === COMPOSING || byId("keys").open) return;
  const { name, place } = bindings.get(nameOf(event)) ?? {};
  if (!name || !applies(name, event.target)) return;
  event.preventDefault();
  run(name, undefined, place);
});
addEventListener("mousedown", (event) => event.target.closest("[data-command]") && event.preventDefault()); // the cursor stays
addEventListener("click", ({ target }) => {
  const button = target.closest("[data-command]");
  const index = button?.closest("[data-index]")?.dataset.index;
  if (button) run(button.dataset.command, index && Number(index));
});

for (const root of [document, ...[...document.querySelectorAll("template")].map(({ content }) => content)]) {
  for (const button of root.querySelectorAll("[data-command]")) {
    const [[keys], label] = [commands.get(button.dataset.command), say(`command.${button.dataset.command}`)];
    button.title = keys ? `${label} (${spelled(keys.split(" ")[0])})` : label;
    if (!/\p{L}[\p{L}\p{M}]/u.test(button.textContent)) button.ariaLabel = label;
  }
}

byId("key-list").append(...Object.entries(COMMANDS).map(([group, own]) => {
  const rows = Object.entries(own).filter(([, [keys]]) => keys).flatMap(([name, [keys]]) => {
    const all = keys.split(" ").map(spelled);
    return [element("dt", {}, all.length > 2 ? `${all[0]} … ${all.at(-1)}` : all[0]), element("dd", {}, say(`command.${name}`))];
  });
  return element("section", {}, element("h3", {}, say(`keys.${group}`)), element("dl", {}, ...rows));
}));
