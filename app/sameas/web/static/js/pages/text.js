// Paste a text, see its links, and correct them.

import { at, get, send, work } from "../api.js";
import { counted, fill, h, latestOnly, pressable } from "../dom.js";
import { candidatesPanel, legend, stateOf } from "../parts/candidates.js";
import { storedList } from "../parts/stored.js";
import { address, entityLink, remember } from "../routes.js";

const EXAMPLE =
  "The rodeo left Dallas on Friday, played two nights in Paris and then crossed Texas to Texarkana. " +
  "Next month it goes on to Memphis, and ends its season in Athens, an hour from Atlanta.";
const TOPICS = 6;

export function textPage(kb) {
  let shown = null; // {key, characters, mentions, isExplained}
  let selected = null;
  const latest = latestOnly();

  const onkeydown = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && editor.requestSubmit();
  const text = h("textarea", { placeholder: `Paste a text to link its names to ${kb}.`, "aria-label": "Text", required: true, rows: 4, onkeydown });
  const name = h("input.grow", { placeholder: "Name it, to keep corrections when you edit it", "aria-label": "Name" });
  const example = kb === "demo" && h("button", { type: "button", onclick: linkExample }, "Try an example");
  const editor = h("form.card.stack", { onsubmit: link }, text, h(".row", h("button.primary", { title: "Ctrl+Enter" }, "Link"), example, name));
  const [result, topics, detail] = [h(".stack"), h(".row"), h("aside.detail.stack", { "aria-label": "Candidates" })];
  const stored = storedList({
    title: "Documents",
    nothing: "Texts that you link are kept here.",
    load: async () => (await get("documents")).filter(({ kbs }) => kbs.includes(kb)).map(listed),
    remove: (key) => send("DELETE", at`documents/${key}`),
    onNew: startAnew,
  });

  function listed({ key, id, links }) {
    return { key, name: id, detail: counted(links, "link"), href: address("text", { kb, document: key }) };
  }

  function startAnew() {
    shown = selected = null;
    text.value = name.value = "";
    draw();
    text.focus();
    remember("text", {});
    return stored.refresh();
  }

  function linkExample() {
    [text.value, name.value] = [EXAMPLE, ""];
    editor.requestSubmit();
  }

  async function link(event) {
    event.preventDefault();
    const id = name.value.trim() || nameFor(text.value);
    await display(id, await latest(work("text/link", { kb, explain: true }, { text: text.value, id })), true);
  }

  async function display(key, { text: content, mentions }, isExplained) {
    shown = { key, text: content, characters: Array.from(content), mentions, isExplained }; // Offsets count code points.
    selected = null;
    fill(topics);
    draw();
    remember("text", { kb, document: key });
    await Promise.all([stored.refresh(key), showTopics()]);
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
    if (!shown) return fill(result);
    const links = shown.mentions.filter(({ entity }) => entity).length;
    const summary = shown.mentions.length ? `${links} of ${counted(shown.mentions.length, "name")} linked` : `No name of ${kb} was found`;
    const reading = h(".reading", { onmouseup: () => selectWords(reading) }, marked());
    fill(result, h("section.card.stack", h(".row", h("h2.grow", summary), legend()), reading, topics));
    return drawDetail();
  }

  function marked() {
    const slice = (start, end) => shown.characters.slice(start, end).join("");
    const parts = [];
    let done = 0;
    for (const mention of [...shown.mentions].sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (mention.start < done) continue;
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

  function selectWords(reading) {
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
    await Promise.all([stored.refresh(shown.key), showTopics()]);
  }

  async function open({ document: key }) {
    if (!key || key === shown?.key) return stored.refresh(shown?.key);
    const found = await latest(get(at`documents/${key}`, { kb }));
    // One that came from a file is the file's to change, so an edit of it is a new document.
    [text.value, name.value] = [found.text, found.source || found.id === nameFor(found.text) ? "" : found.id];
    return display(key, found, false);
  }

  draw();
  return { element: h(".page", stored.element, h("main.stack", editor, result), detail), open };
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
