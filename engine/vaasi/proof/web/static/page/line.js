// One line: its image, and its text with the doubtful, unlikely and ill-formed words marked.
//
// A table's line has a field for each cell that it runs through, and a tab between them in its text.
import { element, fromTemplate } from "../common/dom.js";
import { say } from "../common/language.js";
import { forget, save } from "../saving/saving.js";

const typedText = ({ text, cells }) => (cells.length ? cells.join("\t") : text);

export class Line {
  fields = [];
  cells = []; // of a table, one for each field

  // `onChange` is told of each change that the user makes, with the value before it.
  constructor(page, data, onChange) {
    Object.assign(this, { page, id: data.id, onChange });
    this.path = `pages/${page}/lines/${data.id}`;
    this.element = fromTemplate("line-template");
    this.element.addEventListener("click", (event) => this.#clicked(event.target));
    this.load(data);
  }

  // Takes all that the server says of the line. A table then moves the fields into its cells.
  load(data) {
    const { box, read, state, revision, doubtful, illFormed, unlikely, language, cells } = data;
    const [image, source] = [this.element.querySelector("img"), `${this.path}/view?${box}`];
    if (!cells.length && image.getAttribute("src") !== source) image.src = source;
    this.fields = Array.from({ length: cells.length || 1 }, (_, index) => this.fields[index] ?? this.#newField());
    if (!this.fields.includes(this.field)) [this.field] = this.fields;
    for (const field of this.fields) {
      field.parentElement.lang = language;
      field.ariaLabel = say("line", { number: this.id });
    }
    this.element.querySelector(".fields").replaceChildren(...this.fields.map((field) => field.parentElement));
    this.#take({ box, read, text: typedText(data), state, revision, doubtful, illFormed, unlikely, cells: [], isLeftOut: false });
  }

  // Takes the server's answer to an edit, which later ones may have overtaken.
  confirm({ revision, illFormed, unlikely }) {
    if (revision < this.revision) return;
    const marksStand = String([illFormed, "", unlikely]) === String([this.illFormed, "", this.unlikely]);
    Object.assign(this, { revision, illFormed, unlikely });
    if (!marksStand) this.show();
  }

  get value() {
    return { text: this.text, state: this.state };
  }

  get isCorrected() {
    return this.state !== "open" || this.text.normalize().split(/\s+/).filter(Boolean).join(" ") !== this.read;
  }

  // The index of the field that last had the focus.
  get part() {
    return this.fields.indexOf(this.field);
  }

  get cell() {
    return this.cells[this.part];
  }

  // Where the selection begins and ends in the text.
  get selection() {
    const offset = this.#offsetOf(this.part);
    return [offset + this.field.selectionStart, offset + this.field.selectionEnd];
  }

  // The marked words with their places. A doubtful one is marked only while it stands in the text.
  get marks() {
    if (this.state === "deleted") return [];
    const [unmatched, unlikely] = this.state === "open" ? [[...this.doubtful], this.unlikely] : [[], []];
    return [...this.#shownText.matchAll(/\S+/g)].flatMap(({ 0: text, index }) => {
      const place = { start: index, end: index + text.length };
      if (this.illFormed.includes(text.normalize())) return [{ ...place, kind: "ill-formed" }];
      const found = unmatched.findIndex((doubt) => doubt.text === text);
      if (found >= 0) return [{ ...place, ...unmatched.splice(found, 1)[0], kind: "doubtful" }];
      return unlikely.includes(text.normalize()) ? [{ ...place, kind: "unlikely" }] : [];
    });
  }

  contains(node) {
    return this.element.contains(node) || this.fields.some((field) => field.parentElement.contains(node));
  }

  // Selects a stretch of the text, as far as that lies in one field.
  focus(start = this.selection[0], end = start) {
    const part = this.#shownText.slice(0, start).split("\t").length - 1;
    const [field, offset] = [this.fields[part], this.#offsetOf(part)];
    field.focus({ preventScroll: true });
    field.setSelectionRange(start - offset, end - offset);
    field.scrollIntoView({ block: "center", inline: "nearest" });
  }

  focusPart(part) {
    this.focus(this.#offsetOf(part));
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
    this.element.querySelector("q").textContent = theirs.state === "deleted" ? say("deleted") : theirs.text;
    this.element.querySelector(".conflict").hidden = false;
    this.element.scrollIntoView({ block: "nearest" });
  }

  show() {
    const { marks } = this;
    this.fields.forEach((field, part) => {
      const [text, offset, pieces] = [field.value, this.#offsetOf(part), []];
      let shown = 0;
      for (const { start, end, kind } of marks.filter(({ start }) => start >= offset && start < offset + text.length)) {
        pieces.push(text.slice(shown, start - offset), element("mark", { className: kind }, text.slice(start - offset, end - offset)));
        shown = end - offset;
      }
      field.previousElementSibling.replaceChildren(...pieces, text.slice(shown));
      field.parentElement.className = `field ${this.state}`;
      field.readOnly = this.state === "deleted";
    });
    for (const state of ["open", "accepted", "deleted"]) this.element.classList.toggle(state, state === this.state);
    this.element.dispatchEvent(new Event("shown", { bubbles: true }));
  }

  // It differs from `text` while an input method is composing.
  get #shownText() {
    return this.fields.map(({ value }) => value.replaceAll("\t", " ")).join("\t");
  }

  #offsetOf(part) {
    return this.fields.slice(0, part).reduce((sum, { value }) => sum + value.length + 1, 0);
  }

  #newField() {
    const field = fromTemplate("field-template").querySelector("textarea");
    field.addEventListener("input", (event) => (event.isComposing ? this.show() : this.#typed()));
    field.addEventListener("compositionend", () => this.#typed());
    field.addEventListener("focus", () => (this.field = field));
    return field;
  }

  #take(changes) {
    Object.assign(this, changes);
    const texts = this.text.split("\t");
    this.fields.forEach((field, part) => field.value === texts[part] || (field.value = texts[part] ?? ""));
    this.show();
  }

  #typed() {
    const text = this.fields.map(({ value }) => value.replace(/[\x00-\x1f]/g, " ")).join("\t"); // pasted line breaks
    if (text !== this.text) this.change({ text, state: "open" }, true);
  }

  #clicked(target) {
    if (target.matches(".accept")) this.toggle("accepted");
    if (target.matches(".delete")) this.toggle("deleted");
    if (target.matches(".theirs, .mine")) this.#settle(target.matches(".mine"));
    if (target.matches("img, button")) this.field.focus();
  }

  #settle(keepsMine) {
    const { state, revision, cells } = this.theirs;
    this.element.querySelector(".conflict").hidden = true;
    this.revision = revision;
    if (keepsMine) save(this);
    else {
      this.#take({ text: typedText(this.theirs), state });
      forget(this);
    }
    if (cells.length || this.cells.length) document.dispatchEvent(new Event("stale")); // the table may have changed too
  }
}
