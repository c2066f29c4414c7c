// Paste a text or upload many, see their links, and correct them.

import { at, form, get, send, work } from "../api.js";
import { counted, fill, h, keepingFocus, latestOnly, notify, pressable } from "../dom.js";
import { tagExample } from "../examples.js";
import { candidatesPanel, legend, stateOf } from "../parts/candidates.js";
import { choice } from "../parts/controls.js";
import { acceptDrops, fileButton } from "../parts/empty.js";
import { storedList } from "../parts/stored.js";
import { linkFilters, sourceName, textsView } from "../parts/texts.js";
import { address, entityLink, go, remember } from "../routes.js";

const TABLE = /\.(csv|tsv|xlsx?|xlsm|ods|parquet)(\.gz)?$/i;
const TOPICS = 6;

export function textPage(kb) {
  let shown = null; // {key, characters, mentions, isExplained}
  let [selected, filter, types] = [null, {}, []];
  const latest = latestOnly();

  const onkeydown = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && editor.requestSubmit();
  const text = h("textarea", { placeholder: `Paste a text to link its names to ${kb}. Or drop documents here, or a table with a column of texts.`, "aria-label": "Text", required: true, rows: 4, onkeydown });
  const name = h("input.grow", { placeholder: "Name it, to keep corrections when you edit it", "aria-label": "Name" });
  const example = h("button", { type: "button", onclick: tagExample }, "Try an example");
  const editor = h("form.card.stack", { onsubmit: link }, text, h(".row", h("button.primary", { title: "Ctrl+Enter" }, "Link"), fileButton("Choose files", upload, { multiple: true, primary: false }), example, name));
  const [result, topics, detail] = [h(".stack"), h(".row"), h("aside.detail.stack", { "aria-label": "Candidates", tabindex: 0 })];
  const [controls, reading] = [h("div"), h(".reading", { onmouseup: () => selectWords() })];
  const stored = storedList({
    title: "Documents",
    nothing: "Texts that you link are kept here.",
    load: async () => (await get("texts", { kb })).map(listed),
    remove: (key) => (key.startsWith("all ") ? send("DELETE", "texts", { source: key.slice(4) }) : send("DELETE", at`documents/${key.slice(4)}`)),
    onNew: startAnew,
  });
  const refresh = () => stored.refresh(shown && `one ${shown.key}`);

  function listed({ source, documents, key, id, links }) {
    if (documents === 1) return { key: `one ${key}`, name: id, detail: counted(links, "link"), href: address("text", { kb, document: key }) };
    return { key: `all ${source}`, name: sourceName(source), detail: `${counted(documents, "text")} · ${counted(links, "link")}`, href: address("text", { kb, source }) };
  }

  async function upload(files) {
    if (!files.some((file) => TABLE.test(file.name))) return linkFiles(files);
    const columns = await send("POST", "text/columns", {}, form(files));
    let column = columns.reduce((longest, each) => (each.characters > longest.characters ? each : longest)).header;
    const sample = h("p.muted.excerpt");
    const choose = (header) => fill(sample, columns.find((each) => each.header === (column = header)).example);
    choose(column);
    shown = null;
    draw();
    const button = h("button.primary", { onclick: () => linkFiles(files, column) }, "Link this column");
    return fill(result, h("section.card.stack", h("h2.title", `Which column of ${files[0].name} has the texts?`), h(".row", choice("Column", columns.map(({ header }) => [header, header]), column, choose), button), sample));
  }

  async function linkFiles(files, column = null) {
    const [first] = await work("text/files", { kb, column }, form(files));
    if (!first) return notify("These files have no text.");
    shown = null;
    return go("text", first.key ? { kb, document: first.key } : { kb, source: first.source });
  }

  function startAnew() {
    shown = selected = null;
    text.value = name.value = "";
    draw();
    text.focus();
    remember("text", {});
    return stored.refresh();
  }

  async function link(event) {
    event.preventDefault();
    filter = {};
    const id = name.value.trim() || nameFor(text.value);
    await display(id, await latest(work("text/link", { kb, explain: true }, { text: text.value, id })), true);
  }

  async function display(key, { text: content, mentions }, isExplained) {
    shown = { key, text: content, characters: Array.from(content), mentions, isExplained }; // Offsets count code points.
    [selected, types] = [null, []];
    fill(topics);
    draw();
    await Promise.all([refresh(), showTypes(), showTopics()]);
  }

  async function showTypes() {
    const asked = shown;
    const found = await get("text/links", { kb, document: asked.key });
    if (asked !== shown) return;
    types = found.types;
    drawFilters();
    if (filter.type) fill(reading, marked());
  }

  function drawFilters() {
    const moved = (share) => fill(reading, marked(share));
    const change = (changes) => {
      filter = { ...filter, ...changes };
      fill(reading, marked());
      drawFilters();
    };
    keepingFocus(controls, () => fill(controls, linkFilters({ kb, document: shown.key, ...filter }, types, change, moved)));
    remember("text", { kb, document: shown.key, ...filter });
  }

  const asDocument = () => ({ id: shown.key, text: shown.text, mentions: shown.mentions.map(({ start, end }) => ({ start, end })) });

  async function showTopics() {
    const asked = shown;
    const found = await send("POST", "text/topics", { kb }, asDocument());
    const chips = found.slice(0, TOPICS).map((topic) => h("span.chip", entityLink(kb, topic.entity, topic.name)));
    if (asked === shown) fill(topics, chips.length > 0 && h("h2", "Topics"), chips);
  }

  function draw() {
    detail.hidden = !shown;
    editor.hidden = false;
    if (!shown) return fill(result);
    const links = shown.mentions.filter(({ entity }) => entity).length;
    const summary = shown.mentions.length ? `${links} of ${counted(shown.mentions.length, "name")} linked` : `No name of ${kb} was found`;
    fill(reading, marked());
    drawFilters();
    fill(result, h("section.card.stack", h(".row", h("h2.grow", summary), legend()), controls, reading, topics));
    return drawDetail();
  }

  function marked(least = Number(filter.min_score ?? 0)) {
    const wanted = filter.type && (types.find(({ iri }) => iri === filter.type)?.entities ?? []);
    const passes = ({ entity, score }) => (entity ? score >= least && (!wanted || wanted.includes(entity)) : !least && !wanted);
    const slice = (start, end) => shown.characters.slice(start, end).join("");
    const parts = [];
    let done = 0;
    for (const mention of [...shown.mentions].sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (mention.start < done || !passes(mention)) continue;
      const press = pressable((event) => getSelection().isCollapsed && select(mention, event.target));
      const attributes = { ...press, role: "button", class: isSame(mention, selected) && "selected", title: mention.description ?? mention.name };
      parts.push(slice(done, mention.start), h(`mark.${stateOf(mention)}`, attributes, mention.text));
      done = mention.end;
    }
    return [parts, slice(done)];
  }

  function drawDetail() {
    const hint = ["Click a name to see its candidates, and the paths that connect them to the other names.", "Select any words to link them yourself."];
    fill(detail, selected ? candidatesPanel(kb, selected, { decide, forget }) : hint.map((line) => h("p.muted", line)));
  }

  async function select(mention, mark) {
    result.querySelector(".selected")?.classList.remove("selected");
    mark?.classList.add("selected");
    selected = mention;
    if (!shown.isExplained) await explainStored(shown);
    drawDetail();
  }

  /** Candidates are not stored, so they are found again when first wanted. */
  async function explainStored(asked) {
    const again = await work("text/link", { kb, explain: true, save: false }, asDocument());
    copyCandidates(again.mentions, asked.mentions);
    asked.isExplained = true;
  }

  function selectWords() {
    const selection = getSelection();
    const range = selection.isCollapsed ? null : selection.getRangeAt(0);
    const words = range?.toString().trim();
    if (!words || !reading.contains(range.commonAncestorContainer)) return undefined;
    const before = new Range();
    before.setStart(reading, 0);
    before.setEnd(range.startContainer, range.startOffset);
    const start = Array.from(before.toString()).length + range.toString().indexOf(words);
    const span = { start, end: start + Array.from(words).length, text: words, entity: null, candidates: [] };
    return select(shown.mentions.find((mention) => isSame(mention, span)) ?? span);
  }

  const corrections = () => at`corrections/documents/${shown.key}`;
  const place = () => ({ start: selected.start, end: selected.end });
  const decide = (entity) => corrected(send("PUT", corrections(), { kb }, { ...place(), entity }));
  const forget = () => corrected(send("DELETE", corrections(), { kb, ...place() }));

  async function corrected(request) {
    const { mentions } = await latest(request);
    copyCandidates(shown.mentions, mentions);
    shown.mentions = mentions;
    selected = mentions.find((mention) => isSame(mention, selected));
    draw();
    reading.querySelector(".selected")?.focus();
    await Promise.all([refresh(), showTypes(), showTopics()]);
  }

  async function open(parameters) {
    const { document: key, source, min_score: least, type } = parameters;
    if (source) {
      const [view] = await Promise.all([latest(textsView({ kb, ...parameters })), stored.refresh(`all ${source}`)]);
      [shown, detail.hidden, editor.hidden] = [null, true, true];
      return fill(result, view);
    }
    if (!key || key === shown?.key) {
      draw();
      return refresh();
    }
    filter = { min_score: least, type };
    const found = await latest(get(at`documents/${key}`, { kb }));
    // One that came from a file is the file's to change, so an edit of it is a new document.
    [text.value, name.value] = [found.text, found.source || found.id === nameFor(found.text) ? "" : found.id];
    return display(key, found, false);
  }

  draw();
  return { element: h(".page", stored.element, acceptDrops(h("main.stack", editor, result), upload), detail), open };
}

function isSame(one, other) {
  return one.start === other?.start && one.end === other.end;
}

function copyCandidates(from, to) {
  const bySpan = new Map(from.map((mention) => [`${mention.start} ${mention.end}`, mention.candidates]));
  for (const mention of to) mention.candidates = bySpan.get(`${mention.start} ${mention.end}`) ?? [];
}

/** The first words, and a hash that tells texts apart which begin alike. */
function nameFor(text) {
  let hash = 0;
  for (const character of text) hash = (Math.imul(hash, 31) + character.codePointAt(0)) >>> 0;
  return `${Array.from(text.trim().replace(/\s+/g, " ").slice(0, 200)).slice(0, 32).join("").trim()} (${hash.toString(36)})`;
}
