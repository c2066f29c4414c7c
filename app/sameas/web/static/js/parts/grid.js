// An annotated table, as a grid.

import { h, pressable } from "../dom.js";
import { entityLink } from "../routes.js";
import { stateOf } from "./candidates.js";

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export function byPlace(cells) {
  return new Map(cells.map((cell) => [placeOf(cell), cell]));
}

export function placeOf({ row, column }) {
  return `${row} ${column}`;
}

/** `table` has columns, relations, and maps by place of its links, its filled cells and its disagreements. */
export function grid(table, rows, selected, select) {
  const line = (row) => h("tr", h("th", { scope: "row" }, row.number + 1), table.columns.map((column) => cell(row, column)));

  function cell(row, column) {
    const place = placeOf({ row: row.number, column: column.index });
    const [link, filled, wrong] = [table.links, table.filled, table.wrong].map((cells) => cells?.get(place));
    const text = filled?.value ?? row.cells[column.index];
    const classes = [isNumeric(column) && "number", filled && "filled", wrong ? "wrong" : link && stateOf(link), place === selected && "selected"];
    const remark = wrong ? `${table.kb} says ${wrong.expected.join("; ")}` : filled ? "filled in" : link && meaning(link);
    const attributes = { ...(link && pressable(() => select(place))), class: classes.filter(Boolean).join(" "), "data-place": place, title: text };
    return h("td", attributes, h("div", text), remark && h(".fine", remark));
  }

  const head = h("thead", h("tr", h("th"), table.columns.map((column) => heading(table, column))));
  return h(".card.sheet.grid", { onkeydown: move }, h("table", head, h("tbody", rows.map(line))));
}

function isNumeric(column) {
  return column.kind === "int" || column.kind === "float";
}

/** What tells the entity from its namesakes, where the cell's own text does not. */
function meaning(link) {
  const description = link.candidates.find(({ entity }) => entity === link.entity)?.description;
  if (!link.entity) return link.confirmed ? "no entity" : "not linked";
  return [link.name !== link.text && link.name, description].filter(Boolean).join(" · ");
}

function heading(table, column) {
  const title = ({ header, index }) => header ?? `Column ${index + 1}`;
  const relations = table.relations.filter(({ object }) => object === column.index);
  return h(
    "th",
    { scope: "col", class: isNumeric(column) && "number" },
    title(column),
    column.type && h(".fine", "type: ", entityLink(table.kb, column.type, column.type_name)),
    column.index === table.subject && h(".fine", "the subject"),
    relations.map(({ subject, name, predicate }) => h(".fine", { title: predicate }, `${title(table.columns[subject])} → ${name}`)),
  );
}

/** The arrow keys go to the next cell that can be linked. */
function move(event) {
  const [down, right] = MOVES[event.key] ?? [];
  const from = event.target.closest("td");
  if (down === undefined || !from) return;
  event.preventDefault();
  const { rows } = from.closest("table");
  let [row, column] = [from.parentElement.rowIndex, from.cellIndex];
  for (let next = from; next; next = rows[(row += down)]?.cells[(column += right)]) {
    if (next !== from && next.tabIndex === 0) {
      next.focus();
      next.click();
      return;
    }
  }
}
