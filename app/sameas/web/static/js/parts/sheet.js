// A matched or annotated table: its chosen columns, filters, review and download. The address holds what is shown.

import { download, get, send, work } from "../api.js";
import { counted, fill, h, keepingFocus, latestOnly, notify, number, percent, shortcuts } from "../dom.js";
import { go, remember } from "../routes.js";
import { candidatesPanel, choicesOf } from "./candidates.js";
import { choice, menu, notes, pager, slider } from "./controls.js";
import { grid, placeOf, titleOf } from "./grid.js";

const ROWS = 100;
const STATES = { linked: "Sure", doubtful: "Doubtful", unlinked: "No match", decided: "Decided", wrong: "Disagree" };
const KEYS = [["↑ ↓", "move between names"], ["Y", "confirm the best candidate"], ["1 – 5", "choose a candidate"], ["N", "none of them"], ["E", "also for equal cells, or not"], ["U", "undo"]];

export function sheetView(page, main, detail) {
  let [sheet, shown, selected] = [null, {}, null];
  let [history, forAllEqual, accepted] = [[], false, 0.9];
  const latest = latestOnly();
  const which = () => ({ table: sheet.table, kb: sheet.kb });
  const cells = () => sheet.rows.flatMap((row) => row.links.map((link) => ({ row: row.number, link, place: placeOf(row, link) })));
  const current = () => cells().find(({ place }) => place === selected);

  async function open(parameters) {
    if (parameters.table !== sheet?.table || parameters.kb !== sheet.kb) [selected, history] = [null, []];
    shown = parameters;
    await load();
    draw();
  }

  async function load() {
    sheet = await latest(get("sheet", { ...shown, limit: ROWS }));
    if (!sheet.rows.length && sheet.passing) {
      shown.offset = Math.floor((sheet.passing - 1) / ROWS) * ROWS || null;
      await load();
    }
    remember(page, shown);
  }

  function change(changes) {
    selected = null;
    return open({ ...shown, offset: null, ...changes });
  }

  function close() {
    latest(Promise.resolve());
    sheet = null;
    detail.hidden = true;
  }

  function draw() {
    const { scrollTop = 0, scrollLeft = 0 } = (selected && main.querySelector(".grid")) || {};
    const rows = sheet.rows.length ? grid(sheet, selected, select) : h(".card.empty", h("p", sheet.total ? "No row passes these filters." : "The file has no rows."));
    keepingFocus(main, () => fill(main, heading(), columns(), notes(sheet.messages), filters(), rows, footer()));
    rows.scrollTo(scrollLeft, scrollTop);
    drawDetail();
  }

  function heading() {
    const { states, match } = sheet;
    const names = ["linked", "doubtful", "unlinked", "decided"].reduce((sum, state) => sum + (states[state] ?? 0), 0);
    const summary = [
      counted(sheet.total, "row"),
      match ? `matched against ${match.list}` : names ? counted(names, "name") : `no column names entities of ${sheet.kb}`,
      "filled" in states && `${counted(states.filled, "cell")} filled`,
      "wrong" in states && counted(states.wrong, "cell disagrees", "cells disagree"),
    ];
    const step = (route) => async () => {
      await work(route, which());
      await open(shown);
    };
    const saving = (format) => () => download("sheet/download", { ...which(), format });
    const actions = [
      !match && sheet.has_file && [
        h("button", { onclick: step("sheet/fill"), title: "Complete the empty cells from the knowledge base" }, "Fill"),
        h("button", { onclick: step("sheet/check"), title: "Find the cells that disagree with the knowledge base" }, "Check"),
      ],
      h("button", { onclick: saving("html"), title: "One HTML file to hand on" }, "Report"),
      menu("Download", ["xlsx", "csv"].map((format) => [`With ${match ? "matches" : "links"}, as ${format}`, saving(format)]), { primary: true }),
    ];
    return h(".row.heading", h("div", h("h1", sheet.name), h("p.muted", summary.filter(Boolean).join(" · "))), h(".row", actions));
  }

  function columns() {
    if (!sheet.has_file) return h("p.fine", "A command stored only the linked columns. Upload the file to see it whole, with candidates, and to fill or check it.");
    const { match } = sheet;
    const again = async (choices) => {
      const { table, kb } = await work("sheet/rerun", { ...which(), ...sheet.choices, ...choices }, undefined, true);
      await go(page, { kb, table });
    };
    const own = sheet.columns.map((column) => [column.index, titleOf(column)]);
    const subject = match?.column ?? sheet.subject;
    const setAdded = async (added) => {
      await send("PUT", "sheet/added", which(), { added });
      await open(shown);
    };
    const addable = Object.entries(sheet.addable).filter(([key]) => !sheet.added.includes(key));
    const chip = (key) => h("button.chip", { "aria-label": `Remove the column ${sheet.addable[key] ?? key}`, onclick: () => setAdded(sheet.added.filter((each) => each !== key)) }, `${sheet.addable[key] ?? key} ×`);
    return h(
      ".row.choices",
      sheet.other_sheets.length > 0 && choice("Sheet", [sheet.sheet, ...sheet.other_sheets].map((name) => [name, name]), sheet.sheet, (name) => again({ sheet: name, column: null })),
      choice(match ? "Match" : "Rows are about", subject == null ? [["", "Choose a column"], ...own] : own, subject, (index) => again({ column: sheet.columns[index]?.header ?? index })),
      match && choice("against", match.header.map((header) => [header, header]), match.on, (on) => again({ on })),
      addable.length > 0 && menu("Add a column", addable.map(([key, header]) => [header, () => setAdded([...sheet.added, key])])),
      sheet.added.map(chip),
    );
  }

  function filters() {
    const state = (key, label, count) => h(`button.state.${key || "all"}`, { "aria-pressed": String((shown.state ?? "") === key), "data-name": label, onclick: () => change({ state: key }) }, `${label} `, h("span", number(count)));
    const states = Object.entries(STATES).filter(([key]) => sheet.states[key] || shown.state === key);
    const bound = (label, name, usual) => {
      const onchange = ({ target }) => change({ [name]: target.value === "" || target.valueAsNumber === usual ? null : Math.min(Math.max(target.valueAsNumber, 0), 100) / 100 });
      return h("input.short", { type: "number", min: 0, max: 100, value: Math.round(100 * (shown[name] ?? usual / 100)), "aria-label": label, "data-name": label, onchange });
    };
    const text = h("input.find", { type: "search", value: shown.q, placeholder: "Find in rows", "aria-label": "Find in rows", "data-name": "q", onchange: () => change({ q: text.value.trim() }) });
    const orders = [["", "In the file's order"], ["least sure", "Least sure first"], ["surest", "Surest first"]];
    return [
      h(".row", { role: "group", "aria-label": "Show" }, state("", "All rows", sheet.total), states.map(([key, label]) => state(key, key === "unlinked" && !sheet.match ? "Not linked" : label, sheet.states[key] ?? 0))),
      h(".row", h(".field", h("span", "Chance"), bound("Least chance", "min_score", 0), "to", bound("Most chance", "max_score", 100), "%"), choice("Order", orders, shown.order, (order) => change({ order }), { isLabelled: false }), text),
    ];
  }

  function footer() {
    const count = () => sheet.undecided.slice(Math.round(100 * accepted)).reduce((sum, each) => sum + each, 0);
    const button = h("button", { "data-name": "accept", onclick: acceptAll });
    const moved = (share) => {
      accepted = share;
      button.disabled = !count();
      fill(button, `Accept ${number(count())}`);
    };
    moved(accepted);
    return h(".row.heading", h(".row", slider("Accept all from", accepted, { moved, min: 5, max: 99 }), button), pager(Number(shown.offset ?? 0), ROWS, sheet.passing, (offset) => change({ offset: offset || null })));
  }

  async function acceptAll() {
    const { cells: changed } = await send("POST", "sheet/accept", { ...which(), min_score: accepted });
    history.push(changed);
    notify(`Accepted ${counted(changed.length, "name")} with a chance of ${percent(accepted)} or more.`, "note", h("button.small", { onclick: () => press("u") }, "Undo"));
    await open(shown);
  }

  function select(place) {
    selected = place;
    for (const cell of main.querySelectorAll("td[data-place]")) {
      cell.classList.toggle("selected", cell.dataset.place === place);
      cell.tabIndex = cell.dataset.place === place ? 0 : -1;
    }
    drawDetail();
  }

  function drawDetail() {
    const link = current()?.link;
    detail.hidden = false;
    detail.classList.toggle("idle", !link);
    const keys = h("dl.facts.fine.keys", KEYS.map(([key, meaning]) => [h("dt", h("kbd", key)), h("dd", meaning)]));
    if (!link) return fill(detail, h("p.muted", "Click an answer to see why it was given, and to correct it. Or press ", h("kbd", "R"), " and review by keyboard:"), keys);
    const describe = (iri) => sheet.listed[iri]?.filter((text, index) => text && sheet.match.header[index] !== sheet.match.on).slice(0, 6).join(" · ");
    const box = h("input", { type: "checkbox", checked: forAllEqual, onchange: () => (forAllEqual = box.checked) });
    const option = link.equal > 1 && h("label.row", box, `The same for all ${number(link.equal)} equal cells`);
    const guarded = (action) => (...given) => press(() => action(...given));
    return fill(detail, candidatesPanel(sheet.kb, link, { decide: guarded(decide), forget: guarded(() => undo([[current().row, link.column]])), describe, option, hasKeys: true }), link.review && h("p.muted", `An LLM decided so (${link.review}).`), keys);
  }

  function focusOn(place) {
    selected = place;
    draw();
    main.querySelector(".selected")?.focus();
  }

  /** With `goOn`, the next name of the column is selected, on the next page if need be. */
  async function decide(entity, goOn = false) {
    const { row, link, place } = current();
    const below = cells().filter((each) => each.link.column === link.column);
    const later = below.slice(below.findIndex((each) => each.place === place) + 1).map((each) => each.place);
    const earlier = new Set(below.map((each) => each.place));
    history.push((await send("POST", "sheet/decide", which(), { row, column: link.column, entity, all_equal: forAllEqual })).cells);
    await load();
    if (!goOn && current()) return focusOn(place);
    const open = () => cells().filter((each) => each.link.column === link.column && !each.link.confirmed).map((each) => each.place);
    // Where a filter drops the decided rows, those of the next page move up.
    let next = later.find((each) => open().includes(each)) ?? open().find((each) => !earlier.has(each));
    if (!next && Number(shown.offset ?? 0) + ROWS < sheet.passing) {
      shown.offset = Number(shown.offset ?? 0) + ROWS;
      await load();
      [next] = open();
    }
    return focusOn(next ?? place);
  }

  async function undo(places) {
    await send("POST", "sheet/undo", which(), { cells: places });
    const undone = new Set(places.map(String));
    history = history.filter((each) => !each.some((place) => undone.has(String(place))));
    await load();
    focusOn(places.some((place) => place.join(" ") === selected) ? selected : places[0].join(" "));
  }

  const press = shortcuts(main, (key) => {
    if (!sheet) return null;
    if (typeof key === "function") return key;
    if (key === "u") return history.length > 0 && (() => undo(history.at(-1)));
    if (key === "r") return () => focusOn((cells().find(({ link }) => link.state === "doubtful") ?? cells()[0])?.place);
    const link = current()?.link;
    if (!link) return null;
    if (key === "n") return () => decide(null, true);
    if (key === "e") return () => drawDetail((forAllEqual = !forAllEqual));
    const entity = key === "y" ? (link.entity ?? link.candidates[0]?.entity) : /^[1-9]$/.test(key) && choicesOf(link)[key - 1]?.entity;
    return entity && (() => decide(entity, true));
  });

  return { open, close };
}
