// One line: its image, and its text with the doubtful words marked. Text is never set as HTML.
import { record } from "./history.js";
import { forget, save } from "./saving.js";

const template = document.getElementById("line-template");

export class Line {
  constructor(page, data) {
    const { id, box, text, state, revision, doubtful } = data;
    Object.assign(this, { page, id, box, text, state, revision, doubtful });
    this.path = `pages/${page}/lines/${id}`;
    this.element = template.content.firstElementChild.cloneNode(true);
    this.element.querySelector("img").src = `${this.path}/view?${revision}`;
    this.element.querySelector(".field").lang = data.language;
    this.field = this.element.querySelector("textarea");
    this.field.value = text;
    this.field.ariaLabel = `Line ${id}`;
    this.field.addEventListener("input", (event) => (event.isComposing ? this.show() : this.#typed()));
    this.field.addEventListener("compositionend", () => this.#typed());
    this.element.addEventListener("click", (event) => this.#clicked(event.target));
    this.show();
  }

  get value() {
    return { text: this.text, state: this.state };
  }

  // The doubtful words that still stand in the text, with their places.
  get doubts() {
    if (this.state !== "open") return [];
    return [...this.field.value.matchAll(/\S+/g)].flatMap(({ 0: word, index }) => {
      const doubt = this.doubtful.find(({ text }) => text === word);
      return doubt ? [{ start: index, end: index + word.length, box: doubt.box }] : [];
    });
  }

  focus(start = this.field.selectionStart, end = start) {
    this.field.focus({ preventScroll: true });
    this.field.setSelectionRange(start, end);
    this.element.scrollIntoView({ block: "center" });
  }

  change(changes, isTyping = false) {
    const before = this.value;
    if (Object.entries(changes).every(([name, value]) => before[name] === value)) return;
    this.set(changes);
    record(this, before, isTyping);
  }

  set(changes) {
    this.#take(changes);
    save(this);
  }

  toggle(state) {
    this.change({ state: this.state === state ? "open" : state });
  }

  showConflict(theirs) {
    this.theirs = theirs;
    this.element.querySelector("q").textContent = theirs.state === "deleted" ? "(deleted)" : theirs.text;
    this.element.querySelector(".conflict").hidden = false;
    this.element.scrollIntoView({ block: "nearest" });
  }

  show() {
    const text = this.field.value;
    const parts = [];
    let shown = 0;
    for (const { start, end } of this.doubts) {
      const mark = document.createElement("mark");
      mark.textContent = text.slice(start, end);
      parts.push(text.slice(shown, start), mark);
      shown = end;
    }
    this.element.querySelector(".marks").replaceChildren(...parts, text.slice(shown));
    this.element.className = `line ${this.state}`;
    this.field.readOnly = this.state === "deleted";
    this.element.dispatchEvent(new Event("shown", { bubbles: true }));
  }

  #take(changes) {
    Object.assign(this, changes);
    if (this.field.value !== this.text) this.field.value = this.text;
    this.show();
  }

  #typed() {
    const text = this.field.value.replace(/[\x00-\x1f]/g, " "); // pasted line breaks
    if (text !== this.text) this.change({ text, state: "open" }, true);
  }

  #clicked(target) {
    if (target.matches(".accept")) this.toggle("accepted");
    if (target.matches(".delete")) this.toggle("deleted");
    if (target.matches(".theirs, .mine")) this.#settle(target.matches(".mine"));
    if (target.matches("img, button")) this.field.focus();
  }

  #settle(keepsMine) {
    const { text, state, revision } = this.theirs;
    this.element.querySelector(".conflict").hidden = true;
    this.revision = revision;
    if (keepsMine) return save(this);
    this.#take({ text, state });
    forget(this);
  }
}
