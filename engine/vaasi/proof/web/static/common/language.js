// The interface's language, and its messages, which are all in messages.json.
//
// A message has its text in each language. `{name}` stands for a value, and `|` parts the forms for
// a `count` of one and of more. A message with `match` stands for the server's English that fits it,
// and `{1}` for its first group.
import { store, stored } from "./storage.js";

const NAMES = { en: "English", ta: "தமிழ்" };
const CHOICE = "language";
const ATTRIBUTES = { label: "aria-label", hint: "title", placeholder: "placeholder" };
const catalogue = await (await fetch(new URL("../messages.json", import.meta.url))).json();
const matching = Object.entries(catalogue).filter(([, { match }]) => match);

const wanted = [stored(CHOICE), ...navigator.languages.map((tag) => tag.split("-")[0]), "en"];
export const language = wanted.find((each) => each in NAMES);

export function say(key, values = {}) {
  const forms = catalogue[key][language].split("|");
  return (values.count === 1 ? forms[0] : forms.at(-1)).replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

// For what a plugin may have named.
export const sayOr = (key, otherwise) => (key in catalogue ? say(key) : otherwise);

// Returns the key of the message that stands for an error or a warning of the server's, if any does.
export const keyFor = (english) => matching.find(([, { match }]) => new RegExp(match).test(english))?.[0];

export function inPlainWords(english) {
  const key = keyFor(english);
  if (!key) return english;
  return say(key, { ...new RegExp(catalogue[key].match).exec(english) });
}

// Fills in the elements that name a message in `data-text`, `data-label`, `data-hint` or `data-placeholder`.
function translate(root) {
  for (const each of root.querySelectorAll("[data-text]")) each.textContent = say(each.dataset.text);
  for (const [name, attribute] of Object.entries(ATTRIBUTES)) {
    for (const each of root.querySelectorAll(`[data-${name}]`)) each.setAttribute(attribute, say(each.dataset[name]));
  }
  for (const { content } of root.querySelectorAll("template")) translate(content);
}

const other = Object.keys(NAMES).find((each) => each !== language);
const toggle = Object.assign(document.getElementById("language"), { lang: other, textContent: NAMES[other] });
toggle.addEventListener("click", () => {
  store(CHOICE, other);
  location.reload();
});
document.documentElement.lang = language;
translate(document);
