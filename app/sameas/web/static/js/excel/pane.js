// The task pane: link, fill or check the selected cells, and say what was found.

import { BASE, get, work } from "../api.js";
import { counted, fill, h, reporting, withCode } from "../dom.js";
import { address } from "../routes.js";
import { addLinks, cellName, colourCells, columnLetters, readSelection, selectCell, writeValues } from "./workbook.js";

const [FILLED, WRONG] = ["#DCF1EC", "#FCE5E1"];
const LISTED = 200;
const [chooser, result] = ["kb", "result"].map((id) => document.getElementById(id));

const ask = (action, selection) => work(`tables/${action}`, { kb: chooser.value, save: false }, { rows: selection.rows });

/** An IRI that is no web address opens in the workbench. The token is left out, since workbooks get passed on. */
function pageOf(iri) {
  return /^https?:\/\//.test(iri) ? iri : `${BASE.replace(/token\/[^/]+\/$/, "")}${address("entity", { kb: chooser.value, iri })}`;
}

function cellList(selection, cells, describe) {
  const line = (cell) => h("li", h("button.plain", { onclick: () => selectCell(selection, cell) }, cellName(selection, cell)), " ", describe(cell));
  return [h("ul", cells.slice(0, LISTED).map(line)), cells.length > LISTED && h("p.fine", `And ${cells.length - LISTED} more.`)];
}

async function link(selection) {
  const table = await ask("annotate", selection);
  const linked = table.cells.filter(({ entity }) => entity);
  const added = await addLinks(selection, linked.map((cell) => ({ ...cell, address: pageOf(cell.entity), tip: cell.name })));
  const title = (index) => table.columns[index].header ?? `Column ${columnLetters(selection, index)}`;
  const types = table.columns.filter(({ type }) => type).map(({ index, type_name: name }) => [h("dt", title(index)), h("dd", name)]);
  const relations = table.relations.map(({ subject, object, name }) => [h("dt", `${title(subject)} → ${title(object)}`), h("dd", name)]);
  const entity = (cell) => (cell.entity ? h("a", { href: pageOf(cell.entity), target: "_blank", rel: "noreferrer" }, cell.name) : h("span.muted", "not linked"));
  return [
    h("h3", table.cells.length ? `${linked.length} of ${counted(table.cells.length, "name")} linked` : `No column names entities of ${table.kb}`),
    added < linked.length && h("p.fine", "Cells with a formula or a number were left as they are."),
    types.length > 0 && [h("h2", "Types"), h("dl.facts", types)],
    relations.length > 0 && [h("h2", "Properties"), h("dl.facts", relations)],
    table.cells.length > 0 && [h("h2", "Entities"), cellList(selection, table.cells, (cell) => [`${cell.text} → `, entity(cell)])],
  ];
}

async function fillGaps(selection) {
  const { cells } = await ask("fill", selection);
  const written = await writeValues(selection, cells, FILLED);
  return [
    h("h3", `${counted(written, "cell")} filled`),
    written < cells.length && h("p.fine", "Cells with a formula were left as they are."),
    cells.length ? cellList(selection, cells, ({ value }) => value) : h("p.muted", "Fill in a row or two of the empty column, to show what it should hold."),
  ];
}

async function check(selection) {
  const { checked, disagreements } = await ask("check", selection);
  await colourCells(selection, disagreements, WRONG);
  return [
    h("h3", `${disagreements.length} of ${counted(checked, "checked cell")} ${disagreements.length === 1 ? "disagrees" : "disagree"}`),
    cellList(selection, disagreements, ({ value, expected, subject_name: name }) => [`${name}: ${value}`, h(".fine", `${chooser.value} says ${expected.join("; ")}`)]),
  ];
}

async function start() {
  if (!globalThis.Office || !(await Office.onReady()).host) {
    return fill(result, h("p", "This page is a task pane for Excel. The workbench's Connect page says how to add it."));
  }
  const kbs = await get("kbs");
  if (!kbs.length) return fill(result, h("p", withCode("There is no knowledge base yet. Load one with `sameas kb load FILE`, and open this pane again.")));
  fill(chooser, kbs.map(({ name }) => h("option", name)));
  const enable = (enabled) => document.querySelectorAll("body > .row button").forEach((button) => (button.disabled = !enabled));
  for (const [id, action] of Object.entries({ link, fill: fillGaps, check })) {
    document.getElementById(id).onclick = reporting(async () => {
      enable(false);
      try {
        fill(result, h(".stack", await action(await readSelection())));
      } finally {
        enable(true);
      }
    });
  }
  return enable(true);
}

reporting(start)();
