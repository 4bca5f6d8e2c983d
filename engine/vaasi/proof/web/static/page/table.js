// A table as a grid of its lines' fields, under a close-up of the scan round the current cell.
import { element, fromTemplate } from "../common/dom.js";
import { say } from "../common/language.js";
import { closeUp } from "./scan.js";

const MAX_HEADER_ROWS = 9;
const FIGURE = /^[^\p{L}]*\d[^\p{L}]*$/u;

// `lines` maps ids to lines, and `own` are the table's.
export function tableElement({ headerRows, cells }, own, lines, { quarters }) {
  const [table, view] = [fromTemplate("table-template"), closeUp(quarters)];
  const rows = Array.from({ length: Math.max(...cells.map(({ row, rowSpan }) => row + rowSpan)) }, () => element("tr"));
  for (const cell of cells) rows[cell.row].append(cellElement(cell, cell.row < headerRows, lines));
  table.querySelector("tbody").append(...rows);
  table.querySelector("figure").append(view.element);
  table.querySelector(".rows").append(...own.map((line) => line.element));
  const header = table.querySelector("select");
  header.append(...Array.from({ length: Math.max(Math.min(rows.length, MAX_HEADER_ROWS), headerRows) + 1 }, (_, count) => new Option(count)));
  header.value = headerRows;

  const showCell = (line) => {
    view.show(line.cell.box, line.box);
    for (const each of own) each.element.classList.toggle("current", each === line);
  };
  table.addEventListener("focusin", ({ target }) => target.matches("textarea") && showCell(own.find((line) => line.contains(target))));
  showCell(own[0]);
  return table;
}

function cellElement(cell, isHeader, lines) {
  const made = element(isHeader ? "th" : "td", { rowSpan: cell.rowSpan, colSpan: cell.columnSpan });
  const fields = cell.parts.map(([id, part]) => {
    lines.get(id).cells[part] = cell;
    return Object.assign(lines.get(id).fields[part], { ariaLabel: say("cell", { row: cell.row + 1, column: cell.column + 1 }) });
  });
  made.classList.toggle("figure", !isHeader && fields.every(({ value }) => FIGURE.test(value)));
  made.append(...fields.map((field) => field.parentElement));
  made.addEventListener("click", ({ target }) => target === made && fields.at(-1).focus());
  return made;
}

// Returns the line and the part of the field that is above or below a line's current one, if any is.
export function partInColumn({ cells }, line, step) {
  const { column } = line.cell;
  const parts = cells.filter((cell) => cell.column <= column && column < cell.column + cell.columnSpan).flatMap((cell) => cell.parts);
  return parts[parts.findIndex(([id, part]) => id === line.id && part === line.part) + step];
}

// Returns the part of a line that is nearest to a column.
export const partAt = (line, column) => Math.max(line.cells.findLastIndex((cell) => cell.column <= column), 0);
