// Drop a table, see its annotations, correct a cell, fill, check and download.

import { at, download, form, get, send, work } from "../api.js";
import { counted, fill, grouped, h, latestOnly, notify, reporting } from "../dom.js";
import { candidatesPanel, legend, stateOf } from "../parts/candidates.js";
import { acceptDrops, dropZone, fileButton } from "../parts/empty.js";
import { byPlace, grid, placeOf } from "../parts/grid.js";
import { storedList } from "../parts/stored.js";
import { address, remember } from "../routes.js";

const ROWS_ON_A_PAGE = 100;
const EXAMPLE = `Town,State,Population
Paris,Texas,24782
Athens,Georgia,127315
Springfield,Illinois,114394
Portland,Maine,
Cambrige,Massachusetts,110402
Birmingham,Alabama,1100000
Memphis,,633104
Bedford Falls,New York,
`;

export function tablesPage(kb) {
  let table = null; // The server's answer, with `key`, `links`, and `file` and `sheet` while the file is at hand.
  let view = {};
  const latest = latestOnly();
  const main = acceptDrops(h("main.stack"), ([file]) => annotate(file));
  const detail = h("aside.detail.stack", { "aria-label": "Candidates" });
  const stored = storedList({
    title: "Tables",
    nothing: "Tables that you annotate are kept here.",
    load: async () => (await get("tables")).filter(({ kbs }) => kbs.includes(kb)).map(listed),
    remove: (key) => send("DELETE", at`tables/${key}`),
    onNew: () => display(null),
  });

  function listed({ key, name, links }) {
    return { key, name, detail: counted(links, "link"), href: address("tables", { kb, table: key }) };
  }

  async function annotate(file, sheet = null, keptView = undefined) {
    const found = await latest(work("tables/annotate", { kb, sheet, explain: true, rows: true }, form([file])));
    await display({ ...found, key: found.name, file, sheet }, keptView);
  }

  function display(found, keptView = { page: 0, selected: null, onlyDoubts: false }) {
    table = found && { ...found, links: byPlace(found.cells) };
    view = keptView;
    draw();
    remember("tables", table ? { kb, table: table.key } : {});
    return stored.refresh(table?.key);
  }

  function draw() {
    drawDetail();
    if (!table) return fill(main, invitation());
    const rows = view.onlyDoubts ? table.rows.filter(needsALook) : table.rows;
    const first = Math.min(view.page, Math.floor(Math.max(rows.length - 1, 0) / ROWS_ON_A_PAGE)) * ROWS_ON_A_PAGE;
    const { scrollTop = 0, scrollLeft = 0 } = (view.selected && main.querySelector(".grid")) || {};
    const sheet = grid(table, rows.slice(first, first + ROWS_ON_A_PAGE), view.selected, select);
    fill(main, heading(), sheet, footer(first, rows.length));
    return sheet.scrollTo(scrollLeft, scrollTop);
  }

  function invitation() {
    const advice = `CSV, TSV, xlsx or ods, or paste cells from a spreadsheet. Its cells are linked to entities of ${kb}, its columns to types, and its pairs of columns to properties.`;
    const example = kb === "demo" && h("button", { onclick: () => annotate(new File([EXAMPLE], "towns.csv")) }, "Try an example");
    return dropZone("Drop a table here", advice, fileButton("Choose a file", ([file]) => annotate(file)), example);
  }

  function needsALook(row) {
    return table.columns.some(({ index }) => {
      const place = placeOf({ row: row.number, column: index });
      const link = table.links.get(place);
      return table.wrong?.has(place) || (link && ["doubtful", "unlinked"].includes(stateOf(link)));
    });
  }

  function heading() {
    const links = [...table.links.values()].filter(({ entity }) => entity).length;
    const summary = [
      counted(table.rows.length, "row"),
      table.links.size ? `${links.toLocaleString("en")} of ${counted(table.links.size, "name")} linked` : `no column names entities of ${kb}`,
      table.filled && `${counted(table.filled.size, "cell")} filled`,
      table.wrong && `${counted(table.wrong.size, "cell disagrees", "cells disagree")}`,
    ];
    const onlyLinked = "Only the linked columns are stored. Drop the file here to see it whole, with candidates, and to fill, check or download it.";
    return [
      h(".row", h("div", { style: { marginRight: "auto" } }, h("h1", table.name), h("p.muted", summary.filter(Boolean).join(" · "))), table.file && actions()),
      !table.file && h("p.fine", onlyLinked),
    ];
  }

  function actions() {
    const sheets = [h("option", { value: "" }, "Other sheets"), table.other_sheets.map((name) => h("option", name))];
    const downloads = [["annotate", "With links"], ...(table.filled ? [["fill", "Filled"]] : [])].flatMap(([action, label]) =>
      ["xlsx", "csv"].map((format) => h("option", { value: `${action} ${format}` }, `${label}, as ${format}`)),
    );
    return h(
      ".row",
      table.other_sheets.length > 0 && h("select", { "aria-label": "Sheet", onchange: (event) => annotate(table.file, event.target.value) }, sheets),
      h("button", { onclick: fillGaps, title: "Complete the empty cells from the knowledge base" }, "Fill"),
      h("button", { onclick: check, title: "Find the cells that disagree with the knowledge base" }, "Check"),
      h("select", { "aria-label": "Download", onchange: save }, h("option", { value: "", hidden: true }, "Download"), downloads),
    );
  }

  function footer(first, count) {
    const change = (changes) => {
      Object.assign(view, { selected: null }, changes);
      draw();
    };
    const last = Math.min(first + ROWS_ON_A_PAGE, count);
    const turn = (label, by, disabled) => h("button.small", { disabled, onclick: () => change({ page: first / ROWS_ON_A_PAGE + by }) }, label);
    const doubts = h("input", { type: "checkbox", checked: view.onlyDoubts, onchange: () => change({ onlyDoubts: doubts.checked, page: 0 }) });
    return h(
      ".row",
      h("label.row", { style: { marginRight: "auto" } }, doubts, "Only rows that need a look"),
      legend(),
      count > ROWS_ON_A_PAGE && [turn("Previous", -1, !first), h("span.fine", `${first + 1}–${last} of ${count}`), turn("Next", 1, last === count)],
    );
  }

  const again = (action) => latest(work(`tables/${action}`, { kb, sheet: table.sheet }, form([table.file])));

  async function fillGaps() {
    const { cells } = await again("fill");
    table.filled = byPlace(cells);
    if (!cells.length) notify(`${kb} has no value for any empty cell.`);
    draw();
  }

  async function check() {
    const { checked, disagreements } = await again("check");
    table.wrong = byPlace(disagreements);
    if (!checked) notify(`${kb} has no fact to compare these cells with.`);
    draw();
  }

  function save({ target }) {
    const [action, format] = target.value.split(" ");
    target.value = "";
    return download(`tables/${action}`, { kb, sheet: table.sheet, format, save: false }, form([table.file]));
  }

  function select(place) {
    main.querySelector(".selected")?.classList.remove("selected");
    main.querySelector(`[data-place="${place}"]`).classList.add("selected");
    view.selected = place;
    drawDetail();
  }

  function drawDetail() {
    const link = table?.links.get(view.selected);
    detail.hidden = !table;
    fill(detail, link ? candidatesPanel(kb, link, { decide, forget }) : h("p.muted", "Click a name to see why it is linked so, and to correct it. The arrow keys then move between names."));
  }

  const corrections = () => at`corrections/tables/${table.key}`;
  const place = () => (({ row, column }) => ({ row, column }))(table.links.get(view.selected));

  async function decide(entity) {
    await latest(send("PUT", corrections(), { kb }, { ...place(), entity }));
    await reloadLinks();
  }

  async function forget() {
    await latest(send("DELETE", corrections(), { kb, ...place() }));
    await (table.file ? annotate(table.file, table.sheet, view) : reloadLinks());
  }

  /** A decision holds for all rows that are alike, so all links are read again. */
  async function reloadLinks() {
    const { cells } = await latest(get(at`tables/${table.key}`, { kb }));
    for (const cell of cells) cell.candidates = table.links.get(placeOf(cell))?.candidates ?? [];
    await display({ ...table, cells, filled: null, wrong: null }, view);
    main.querySelector(".selected")?.focus({ preventScroll: true });
  }

  async function open({ table: key }) {
    if (!key || key === table?.key) return stored.refresh(table?.key);
    const found = await latest(get(at`tables/${key}`, { kb }));
    const rows = [...grouped(found.cells, ({ row }) => row)].map(([number, cells]) => ({
      number,
      cells: Object.fromEntries(cells.map(({ column, text }) => [column, text])),
    }));
    return display({ ...found, key, rows });
  }

  const paste = (event) => {
    const text = event.clipboardData.getData("text");
    if (!main.isConnected || table || event.target.matches("input") || !text.trim()) return undefined;
    return annotate(new File([text], `pasted ${new Date().toLocaleString("sv").replaceAll(":", ".")}.txt`));
  };
  document.addEventListener("paste", reporting(paste));

  draw();
  return { element: h(".page", stored.element, main, detail), open };
}
