// One page of the open document: its scan beside what will be exported, and its warnings.
import { element, fromTemplate, shape } from "../static/common/dom.js";
import { rectangleOf, turned, viewBoxOf } from "../static/common/geometry.js";
import { inPlainWords, keyFor, say } from "../static/common/language.js";
import { fetchJson } from "../static/common/server.js";
import { contentElements, fitTables } from "./content.js";
import { needsPassword, passwordForm } from "./faults.js";
import { setReading } from "./progress.js";

const MARGIN = 1 / 150; // of the page's width, round a marked place

export class Sheet {
  element = fromTemplate("sheet-template");
  isNear = false; // to what is in sight
  #shown; // "read", or the message that stands in its place
  #loading;

  constructor(documentId, pageId, number) {
    Object.assign(this, { documentId, pageId, number, path: `documents/${documentId}/pages/${pageId}` });
    [this.scan, this.notes, this.paper, this.furniture] = [".scan", ".notes", ".paper", ".furniture"].map((name) => this.element.querySelector(name));
    this.element.querySelector("h2").textContent = say("page.number", { number });
  }

  // Takes whether the page is read, and else why not.
  update(status) {
    this.status = status;
    return this.isNear ? this.load() : undefined;
  }

  load() {
    const { isRead, isWaiting, failure } = this.status;
    const wanted = isRead ? "read" : failure ? `${say("page.failed")} ${inPlainWords(failure)}` : say(isWaiting ? "page.waiting" : "page.not-read");
    if (wanted !== this.#shown) {
      this.#shown = wanted;
      this.#loading = isRead ? this.#showPreview() : this.#showMessage(wanted, failure);
    }
    return this.#loading;
  }

  // Frees a page that is far from sight. It keeps its height, so that nothing moves.
  unload() {
    if (this.#shown !== "read" || this.element.contains(document.activeElement)) return;
    this.element.style.minHeight = `${this.element.offsetHeight}px`;
    for (const part of [this.scan, this.notes, this.paper, this.furniture]) part.replaceChildren();
    this.#shown = undefined;
  }

  // Marks the places that a warning is about, and brings the first into sight.
  pointAt(key) {
    const places = [...this.scan.querySelectorAll("rect")];
    const isMeant = (place) => `${key}.`.startsWith(`${place.dataset.key}.`);
    for (const place of places) place.classList.toggle("pointed", isMeant(place));
    const first = places.find(isMeant);
    (first ?? this.element).scrollIntoView({ block: first ? "center" : "start" });
  }

  #showMessage(text, failure) {
    this.paper.replaceChildren(element("p", { className: failure ? "status failed" : "status" }, text));
    if (needsPassword(failure)) this.paper.append(passwordForm(() => setReading(this.documentId, true)));
  }

  async #showPreview() {
    let preview;
    try {
      preview = await fetchJson("GET", `${this.path}/preview`);
    } catch (error) {
      if (error.isUnreachable) this.#shown = undefined;
      return this.#showMessage(`${say("page.failed")} ${error.message}`, error.message);
    }
    const { content, warnings, furniture } = preview;
    this.scan.replaceChildren(this.#scanElement(preview));
    this.notes.replaceChildren(...warnings.map((warning) => this.#note(inPlainWords(warning), keyFor(warning), "warning")));
    this.paper.replaceChildren(...(content.length ? contentElements(content) : [element("p", { className: "status" }, say("page.empty"))]));
    this.furniture.replaceChildren(...furniture.map(({ text }, index) => this.#note(say("furniture.note", { text }), `furniture.${index}`, "quiet")));
    fitTables(this.paper);
    this.element.classList.add("read");
    this.element.style.minHeight = "";
  }

  #note(text, key, className) {
    const button = element("button", { className }, text);
    button.addEventListener("click", () => this.pointAt(key));
    return button;
  }

  #scanElement({ width, height, quarters, omissions, furniture }) {
    const place = (box, key, kind) => {
      const wider = box.map((edge, side) => edge + (side < 2 ? -1 : 1) * MARGIN * width);
      return shape("rect", { ...rectangleOf(wider), "data-key": key, class: kind });
    };
    const upright = shape(
      "g",
      { transform: `rotate(${90 * quarters})` },
      shape("image", { href: `${this.path}/view`, width, height, preserveAspectRatio: "none" }),
      ...omissions.map(({ box, reason }) => place(box, `warning.${reason}`, "omission")),
      ...furniture.map(({ box }, index) => place(box, `furniture.${index}`, "")),
    );
    const viewBox = viewBoxOf(turned([0, 0, width, height], quarters));
    return shape("svg", { viewBox, role: "img", "aria-label": say("page.scan", { number: this.number }) }, upright);
  }
}
