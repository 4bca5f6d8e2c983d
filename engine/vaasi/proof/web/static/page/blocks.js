// The blocks and omissions of a page, as they stand among its lines.
import { element, fromTemplate } from "../common/dom.js";
import { croppedScan } from "./scan.js";

const REASONS = {
  "unknown-script": "in an unknown script",
  "illegible": "could not be read as print",
  "facing": "taken for the facing page",
  "sideways": "set sideways",
  "isolated": "in no line",
};

// `lines` maps ids to lines.
export function blockElement({ role, box, paragraphs }, index, lines, page) {
  const section = fromTemplate("block-template");
  section.dataset.index = index;
  section.querySelector("h2").textContent = index + 1;
  section.querySelector("select").value = role;
  for (const part of section.querySelectorAll(role === "picture" ? ".if-text" : ".if-picture")) part.remove();
  section.querySelector("figure")?.append(croppedScan(box, page.quarters));
  const paragraphOf = (ids) => element("div", { className: "paragraph" }, ...ids.map((id) => lines.get(id).element));
  section.append(...paragraphs.map(paragraphOf));
  return section;
}

export function omissionElement({ reason, box, text, quarters }, index) {
  const card = fromTemplate("omission-template");
  card.dataset.index = index;
  card.querySelector("small").textContent = `Left out: ${REASONS[reason] ?? reason}`;
  card.querySelector("p").textContent = text;
  card.querySelector("figure").append(croppedScan(box, quarters));
  return card;
}
