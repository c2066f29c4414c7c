// A page of a sheet, as a grid.

import { chance, h, pressable } from "../dom.js";
import { entityLink } from "../routes.js";

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export function placeOf(row, link) {
  return `${row.number} ${link.column}`;
}

export function titleOf({ header, index }) {
  return header ?? `Column ${index + 1}`;
}

/** In a match, the matched column comes first, with its answer and the list's columns beside it. */
export function grid(sheet, selected, select) {
  const { match } = sheet;
  const shown = sheet.columns.filter((column) => column.index !== match?.column && (sheet.has_file || column.holds_entities));
  // Only one cell is in the order of the Tab key. The arrow keys reach the others.
  const places = sheet.rows.flatMap((row) => row.links.map((link) => placeOf(row, link)));
  const entry = places.includes(selected) ? selected : places[0];

  function linkAttributes(row, link, ...classes) {
    const place = link && placeOf(row, link);
    const pressing = link && { ...pressable(() => select(place)), tabindex: place === entry ? 0 : -1, "data-place": place };
    return { ...pressing, class: [...classes, place === selected && link && "selected"].filter(Boolean).join(" ") };
  }

  function cell(row, column) {
    const link = row.links.find((each) => each.column === column.index);
    const [filled, wrong] = [row.filled[column.index], row.wrong[column.index]];
    const text = filled ?? row.cells[column.index];
    const remark = wrong ? `${sheet.kb} says ${wrong.join("; ")}` : filled ? "filled in" : link && meaning(link);
    const attributes = linkAttributes(row, link, isNumeric(column) && "number", filled && "filled", wrong ? "wrong" : link?.state);
    return h("td", { ...attributes, title: text }, h("div", text), remark && h(".fine", remark));
  }

  function answer(row) {
    const [link] = row.links;
    const text = row.cells[match.column];
    const name = link?.entity ? (sheet.listed[link.entity]?.[match.header.indexOf(match.on)] ?? link.name) : h("span.muted", "no match");
    const sureness = link?.confirmed ? "you" : link?.entity && chance(link.score);
    return [h("td", { title: text }, h("div", text)), h("td", linkAttributes(row, link, link?.state), h(".answer", h("span", name), sureness && h("span.fine", sureness)))];
  }

  const added = (row) => row.added.map((text) => h("td.added", { title: text }, h("div", text)));
  const addedHeads = sheet.added.map((key) => h("th.added", { scope: "col" }, sheet.addable[key] ?? key, h(".fine", `from ${sheet.kb}`)));
  const [own, heads] = [(row) => shown.map((column) => cell(row, column)), shown.map((column) => heading(sheet, column))];
  const line = (row) => h("tr", h("th", { scope: "row" }, row.number + 1), match ? [answer(row), added(row), own(row)] : [own(row), added(row)]);
  const matched = match && [h("th", { scope: "col" }, titleOf(sheet.columns[match.column])), h("th", { scope: "col" }, match.on ?? "Match", h(".fine", `from ${sheet.kb}`))];
  const head = h("thead", h("tr", h("th.corner", { scope: "col" }, "Row"), match ? [matched, addedHeads, heads] : [heads, addedHeads]));
  const attributes = { onkeydown: move, role: "region", "aria-label": "Rows", tabindex: entry ? null : 0 };
  return h(".card.sheet.grid", attributes, h("table", head, h("tbody", sheet.rows.map(line))));
}

function isNumeric(column) {
  return column.kind === "int" || column.kind === "float";
}

/** What tells the entity from its namesakes, where the cell's own text does not. */
function meaning(link) {
  const description = link.candidates.find(({ entity }) => entity === link.entity)?.description;
  if (!link.entity) return link.confirmed ? "no entity" : "not linked";
  return [link.state === "doubtful" && chance(link.score), link.name !== link.text && link.name, description].filter(Boolean).join(" · ");
}

function heading(sheet, column) {
  const attributes = { scope: "col", class: isNumeric(column) && "number" };
  if (sheet.match) {
    const evidence = sheet.match.evidence.find(([own]) => own === column.header);
    return h("th", attributes, titleOf(column), evidence && h(".fine", `compared with ${evidence[1]}`));
  }
  const relations = sheet.relations.filter(({ object }) => object === column.index);
  return h(
    "th",
    attributes,
    titleOf(column),
    column.type && h(".fine", "type: ", entityLink(sheet.kb, column.type, column.type_name)),
    relations.map(({ subject, name, predicate }) => h(".fine", { title: predicate }, `${titleOf(sheet.columns[subject])} → ${name}`)),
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
    if (next !== from && next.dataset.place) {
      next.focus();
      next.click();
      return;
    }
  }
}
