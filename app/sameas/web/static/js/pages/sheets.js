// Match a file against a list, or link a table to a knowledge base. Both then go on as a sheet.

import { MOST_MEGABYTES, at, form, get, send, work } from "../api.js";
import { counted, fill, h, reporting } from "../dom.js";
import { matchExample, tableExample } from "../examples.js";
import { acceptDrops, dropZone, fileButton } from "../parts/empty.js";
import { sheetView } from "../parts/sheet.js";
import { storedList } from "../parts/stored.js";
import { address, go } from "../routes.js";

export function matchPage() {
  let files = [null, null];
  const zones = h(".zones");

  async function take(place, given) {
    if (given.length > 1) files = given.slice(0, 2);
    else files[place] = given[0];
    drawZones();
    if (!files.every(Boolean)) return;
    const { table, kb } = await work("match", {}, form([files[0]], [files[1]]), true);
    files = [null, null];
    await go("match", { table, kb });
  }

  function zone(place, title, advice) {
    const [file, choose] = [files[place], (given) => take(place, given)];
    const button = fileButton(file ? "Choose another" : place ? "Choose the list" : "Choose your file", choose, { primary: !file });
    return acceptDrops(h(".card.stack.empty.drop", { class: file && "chosen" }, h("h2.title", title), file ? h("p", h("strong", `✓ ${file.name}`)) : h("p", advice), button), choose);
  }

  function drawZones() {
    return fill(zones, zone(0, "1. Your file", "Drop the file with the messy names here, such as invoices."), zone(1, "2. The list", "Drop the list to find them in here, such as your suppliers."));
  }

  const invitation = () => [
    h("h1", "Match a list against another"),
    h("p.muted", `Each row of your file gets the row of the list that is the same thing. The columns to compare are found for you. CSV, xlsx, ods or Parquet, up to ${MOST_MEGABYTES} MB.`),
    drawZones(),
    h(".row", h("button", { onclick: matchExample }, "Try an example")),
  ];
  return sheetsPage("match", { title: "Matches", nothing: "Files that you match are kept here.", isListed: (entry) => entry.is_match, invitation });
}

export function tablesPage(kb) {
  async function annotate([file]) {
    const { table } = await work("sheets", { kb }, form([file]), true);
    await go("tables", { kb, table });
  }

  function invitation() {
    const advice = `CSV, TSV, xlsx or ods of up to ${MOST_MEGABYTES} MB, or paste cells from a spreadsheet. Its cells are linked to entities of ${kb}, its columns to types, and its pairs of columns to properties.`;
    return dropZone("Drop a table here", advice, fileButton("Choose a file", annotate), h("button", { onclick: tableExample }, "Try an example"));
  }

  const page = sheetsPage("tables", { title: "Tables", nothing: "Tables that you annotate are kept here.", isListed: (entry) => !entry.is_match && entry.kb === kb, invitation, kb });
  acceptDrops(page.main, annotate);
  const paste = (event) => {
    const text = event.clipboardData.getData("text");
    if (!page.main.isConnected || !page.main.querySelector(".drop") || event.target.matches("input") || !text.trim()) return undefined;
    return annotate([new File([text], `pasted ${new Date().toLocaleString("sv").replaceAll(":", ".")}.txt`)]);
  };
  document.addEventListener("paste", reporting(paste));
  return page;
}

function sheetsPage(page, { title, nothing, isListed, invitation, kb }) {
  const [main, detail] = [h("main.stack"), h("aside.detail.stack", { "aria-label": "Candidates", hidden: true, tabindex: 0 })];
  const view = sheetView(page, main, detail);
  const keyOf = (entry) => JSON.stringify([entry.table, entry.kb]);
  const listed = (entry) => ({
    key: keyOf(entry),
    name: entry.name,
    detail: entry.is_match ? `against ${entry.kb}` : counted(entry.cells, "name"),
    href: address(page, { kb: entry.kb, table: entry.table }),
  });
  const stored = storedList({
    title,
    nothing,
    load: async () => (await get("sheets")).filter(isListed).map(listed),
    remove: (key) => send("DELETE", at`tables/${JSON.parse(key)[0]}`),
    onNew: () => go(page, { kb }),
  });

  async function open(parameters) {
    if (parameters.table) return Promise.all([view.open({ kb, ...parameters }), stored.refresh(keyOf({ kb, ...parameters }))]);
    view.close();
    fill(main, invitation());
    return stored.refresh();
  }

  return { element: h(".page", stored.element, main, detail), open, main };
}
