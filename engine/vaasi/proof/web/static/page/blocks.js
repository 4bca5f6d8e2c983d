// The blocks, paragraphs and omissions of a page, as they stand among its lines.
import { element, fromTemplate } from "../common/dom.js";
import { say, sayOr } from "../common/language.js";
import { croppedScan } from "./scan.js";
import { tableElement } from "./table.js";

export const LEVELLED = ["heading", "list-item"];

// `lines` maps ids to lines.
export function blockElement({ role, box, paragraphs, kinds, table }, index, lines, page) {
  const section = element("section", { className: "block" });
  const linesOf = (ids) => ids.map((id) => lines.get(id));
  section.dataset.index = index;
  if (role === "picture") {
    section.append(fromTemplate("picture-template"));
    section.querySelector("figure").append(croppedScan(box, page.quarters));
  } else if (table) {
    const own = linesOf(paragraphs.flat());
    section.append(paragraphElement(kinds[0], own, [tableElement(table, own, lines, page)]));
  } else {
    section.append(...paragraphs.map(linesOf).map((own, number) => paragraphElement(kinds[number], own, own.map((line) => line.element))));
  }
  const tools = fromTemplate("block-tools-template");
  tools.querySelector("h2").textContent = index + 1;
  section.querySelector(".tools").prepend(tools);
  return section;
}

function paragraphElement({ kind, level, continues }, own, content) {
  const paragraph = fromTemplate("paragraph-template");
  const [kinds, levels] = paragraph.querySelectorAll("select");
  Object.assign(paragraph.dataset, { line: own[0].id, kind });
  [kinds.value, levels.value, levels.hidden] = [kind, level || 1, !LEVELLED.includes(kind)];
  paragraph.querySelector(".continues").hidden = !continues;
  paragraph.querySelector(".content").append(...content);
  return paragraph;
}

// Says of each running head and page number whether the flowed formats will have it.
export function markLeftOut(lines, leftOut) {
  const candidates = lines.filter(({ id }) => leftOut.includes(id));
  for (const [paragraph, own] of Map.groupBy(candidates, (line) => line.element.closest(".paragraph"))) {
    const isKept = own.some((line) => line.isCorrected && line.state !== "deleted");
    for (const line of own) line.isLeftOut = !isKept;
    paragraph?.classList.toggle("left-out", !isKept);
    if (paragraph) Object.assign(paragraph.querySelector(".fate"), { hidden: false, textContent: say(isKept ? "furniture.kept" : "furniture.left-out") });
  }
}

export function omissionElement({ reason, box, text, quarters }, index) {
  const card = fromTemplate("omission-template");
  card.dataset.index = index;
  card.querySelector("small").textContent = sayOr(`warning.${reason}`, reason);
  card.querySelector("p").textContent = text;
  card.querySelector("figure").append(croppedScan(box, quarters));
  return card;
}
