// One line: its image, and its text with the doubtful and ill-formed words marked.
import { element, fromTemplate } from "../common/dom.js";
import { forget, save } from "../saving/saving.js";

export class Line {
  // `onChange` is told of each change that the user makes, with the value before it.
  constructor(page, data, onChange) {
    Object.assign(this, { page, id: data.id, onChange });
    this.path = `pages/${page}/lines/${data.id}`;
    this.element = fromTemplate("line-template");
    this.field = this.element.querySelector("textarea");
    this.field.ariaLabel = `Line ${data.id}`;
    this.field.addEventListener("input", (event) => (event.isComposing ? this.show() : this.#typed()));
    this.field.addEventListener("compositionend", () => this.#typed());
    this.element.addEventListener("click", (event) => this.#clicked(event.target));
    this.load(data);
  }

  // Takes all that the server says of the line.
  load({ box, text, state, revision, doubtful, illFormed, language }) {
    if (String(box) !== String(this.box)) this.element.querySelector("img").src = `${this.path}/view?${box}`;
    this.element.querySelector(".field").lang = language;
    this.#take({ box, text, state, revision, doubtful, illFormed });
  }

  // Takes the server's answer to an edit, which later ones may have overtaken.
  confirm({ revision, illFormed }) {
    if (revision < this.revision) return;
    const marksStand = String(illFormed) === String(this.illFormed);
    Object.assign(this, { revision, illFormed });
    if (!marksStand) this.show();
  }

  get value() {
    return { text: this.text, state: this.state };
  }

  // The ill-formed words, and the doubtful ones that still stand in the text, with their places.
  get doubts() {
    if (this.state === "deleted") return [];
    const unmatched = this.state === "open" ? [...this.doubtful] : [];
    return [...this.field.value.matchAll(/\S+/g)].flatMap(({ 0: text, index }) => {
      const place = { start: index, end: index + text.length };
      if (this.illFormed.includes(text.normalize())) return [{ ...place, isIllFormed: true }];
      const found = unmatched.findIndex((doubt) => doubt.text === text);
      return found < 0 ? [] : [{ ...place, ...unmatched.splice(found, 1)[0] }];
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
    this.onChange(this, before, isTyping);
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
    for (const { start, end, isIllFormed } of this.doubts) {
      const mark = element("mark", { className: isIllFormed ? "ill-formed" : "" }, text.slice(start, end));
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
