// The palette of letters and signs, each with the keys that type it.
import { byId, element } from "../common/dom.js";
import { sayOr } from "../common/language.js";
import { current } from "../page/page.js";
import { activeKeyMap, insertText, returnToText } from "./typing.js";

const [palette, toggle] = [byId("palette"), byId("show-palette")];
let groups = [];

export function offerPalette(offered) {
  groups = offered;
  toggle.hidden = !groups.length;
}

// By key, the focus goes into the palette, where the arrows move and Enter types.
export function togglePalette(takesFocus) {
  palette.hidden = !groups.length || (!palette.hidden && (!takesFocus || palette.contains(document.activeElement)));
  toggle.ariaPressed = String(!palette.hidden);
  fill();
  current?.field.scrollIntoView({ block: "nearest" });
  if (takesFocus && palette.hidden) returnToText();
  else if (takesFocus) palette.querySelector("button").focus();
}

function fill() {
  const key = (text) => {
    const shown = /^\p{M}/u.test(text) ? `◌${text}` : text;
    return element("button", { value: text, ariaLabel: text }, shown, element("small", {}, activeKeyMap()?.keysFor(text) ?? ""));
  };
  const row = (name, letters) => element("div", { role: "group", ariaLabel: name }, element("h2", {}, name), ...letters.map(key));
  palette.replaceChildren(...groups.map(([name, letters]) => row(sayOr(`name.${name}`, name), letters)));
}

palette.addEventListener("mousedown", (event) => event.preventDefault());
palette.addEventListener("click", ({ target }) => target.closest("button") && insertText(target.closest("button").value));
palette.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const [buttons, group] = [[...palette.querySelectorAll("button")], target.parentElement];
  const next = {
    ArrowLeft: buttons[buttons.indexOf(target) - 1],
    ArrowRight: buttons[buttons.indexOf(target) + 1],
    ArrowUp: group.previousElementSibling?.querySelector("button"),
    ArrowDown: group.nextElementSibling?.querySelector("button"),
  }[key];
  if (!next || event.altKey) return;
  event.preventDefault();
  next.focus();
});
byId("key-map").addEventListener("change", fill);
