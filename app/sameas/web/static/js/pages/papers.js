// Drop papers, browse their graphs, split a concept, and see what the papers share.

import { MOST_MEGABYTES, at, download, form, get, send, work } from "../api.js";
import { counted, fill, grouped, h, joined, latestOnly, notify } from "../dom.js";
import { papersExample } from "../examples.js";
import { menu, tabs } from "../parts/controls.js";
import { acceptDrops, dropZone, empty, fileButton } from "../parts/empty.js";
import { conceptGraph } from "../parts/graph.js";
import { storedList } from "../parts/stored.js";
import { address, entityLink, remember } from "../routes.js";

const DRAWN = 20;
const SALIENT = 0.5;
const SHARED = 12;
const LISTED = 100;
const SENTENCES = 30;
const SENTENCE_REACH = 300;

export function papersPage(kb) {
  let paper = null;
  const latest = latestOnly();
  const main = acceptDrops(h("main.stack"), build);
  const detail = h("aside.detail.stack", { "aria-label": "Concepts", tabindex: 0 });
  const linking = h("input", { type: "checkbox" });
  const stored = storedList({
    title: "Papers",
    nothing: "Papers that you build are kept here.",
    load: async () => (await get("papers")).map(listed),
    remove: (key) => send("DELETE", at`papers/${key}`),
    onNew: () => display(null),
  });

  function listed({ id, title, concepts }) {
    return { key: id, name: title || id, detail: counted(concepts, "concept"), href: address("papers", { paper: id }) };
  }

  async function build(files) {
    const [first] = await latest(work("papers", { kb: linking.checked ? kb : null }, form(files)));
    await display(first);
  }

  function display(found, concept) {
    paper = found && indexed(found);
    draw(paper?.byIri.get(concept));
    remember("papers", { paper: paper?.id, concept });
    return stored.refresh(paper?.id);
  }

  const select = (concept) => (location.hash = address("papers", { paper: paper.id, concept }));
  const conceptButton = (iri) => h("button.plain", { onclick: () => select(iri) }, paper.byIri.get(iri).label);

  function draw(concept) {
    detail.hidden = !paper;
    if (!paper) {
      const advice = `PDF, Markdown, LaTeX, JATS, TEI or plain text, of up to ${MOST_MEGABYTES} MB. Its mentions are merged into concepts, with the relations that it states between them.`;
      const zone = dropZone("Drop papers here", advice, fileButton("Choose files", build, { multiple: true }), h("button", { onclick: papersExample }, "Try an example"));
      if (kb) zone.append(h("label.row.muted", linking, `Link its concepts to ${kb}`));
      return fill(main, zone);
    }
    const drawn = concept ? around(paper, concept) : mostSalient(paper);
    const counts = [counted(paper.mentions.length, "mention"), counted(paper.concepts.length, "concept"), counted(paper.relations.length, "relation")];
    const caption = concept ? `What the paper relates to “${concept.label}”.` : "The most salient concepts. Click one to see what it is related to.";
    fill(
      main,
      heading(paper.title || paper.id, [paper.authors.slice(0, 3).join(", "), ...counts].filter(Boolean).join(" · "), paper.id),
      drawn.length ? h(".card.graph", conceptGraph(drawn, paper.relations, concept, select)) : empty("No concept was found", "The text may be too short, or not in English."),
      h(".row.fine", h("span.grow", caption), h(".row.legend", h("span.named", "Named"), h("span.general", "General"))),
    );
    fill(detail, concept ? described(concept) : conceptList());
    return detail.scrollTo(0, 0);
  }

  /** With no `id`, it is about all papers. */
  function heading(title, summary, id) {
    const saving = (format) => () => download("paper/download", { paper: id, format });
    const formats = [["xlsx", "Concepts, as xlsx"], ["csv", "Concepts, as csv"], ["jsonl", "The graph, as JSON Lines"], ["ttl", "The graph, as Turtle"]];
    const views = [paper && { label: "This paper", href: address("papers", { paper: paper.id }), isCurrent: Boolean(id) }, { label: "Across papers", href: address("papers", { view: "across" }), isCurrent: !id }];
    return [h(".row.heading", h("div", h("h1", title), h("p.muted", summary)), menu("Download", formats.map(([format, label]) => [label, saving(format)]), { primary: true })), h(".ruled", tabs("Views", views.filter(Boolean)))];
  }

  async function across() {
    const [shared] = await Promise.all([latest(get("shared-concepts", { limit: SHARED })), stored.refresh()]);
    const ties = shared.flatMap((concept) => concept.papers.map((own) => ({ ...own, key: concept.key })));
    const papers = [...grouped(ties, (tie) => tie.paper).values()].sort((a, b) => b.length - a.length).slice(0, SHARED).map(([{ paper: id, title }]) => ({ iri: `paper ${id}`, label: title, kind: "paper" }));
    const concepts = shared.map(({ key, name }) => ({ iri: `concept ${key}`, label: name, kind: "named" }));
    const edges = ties.map((tie) => ({ subject: `paper ${tie.paper}`, object: `concept ${tie.key}`, predicate: "" }));
    const visit = (iri) => {
      const tie = ties.find((each) => [`paper ${each.paper}`, `concept ${each.key}`].includes(iri));
      location.hash = address("papers", { paper: tie.paper, concept: iri.startsWith("concept") ? tie.concept : null });
    };
    const nothing = empty("The papers share no concept yet", "Concepts that matter in one paper and stand in another will be drawn here.");
    const picture = [h(".card.graph", conceptGraph([...papers, ...concepts], edges, null, visit, { hasArrows: false })), h(".row.legend.fine", h("span.paper", "Paper"), h("span.named", "Shared concept"))];
    fill(main, heading("Across papers", "The weightiest concepts that several papers have."), shared.length ? picture : nothing);
    const line = ({ name, papers: own }) => h("li", h("strong", name), own.slice(0, SHARED).map(({ paper: id, title, concept }) => h(".fine", h("a", { href: address("papers", { paper: id, concept }) }, title))));
    detail.hidden = !shared.length;
    fill(detail, h("ul.lines", shared.map(line)));
  }

  /** The names under which the concept's mentions were merged, each of which can be made a concept of its own. */
  function splitting(concept) {
    const names = [...new Map(concept.mentions.map((position) => paper.mentions[position]).map(({ key, text }) => [key, text])).values()];
    if (names.length < 2) return null;
    const split = async (name) => {
      const { id } = paper;
      const undo = async () => display(await send("DELETE", at`splits/${id}`));
      const changed = await send("POST", at`splits/${id}`, {}, { concept: concept.iri, names: [name] });
      notify(`“${name}” is now a concept of its own.`, "note", h("button.small", { onclick: undo }, "Undo all splits"));
      await display(changed, changed.concepts.find(({ mentions }) => mentions.includes(concept.mentions[0]))?.iri);
    };
    const line = (name) => h("li.row", h("span.grow", name), h("button.small", { onclick: () => split(name), "aria-label": `Split off ${name}` }, "Split off"));
    return [h("h2", "Merged from"), h("ul.lines", names.slice(0, SENTENCES).map(line))];
  }

  function conceptList() {
    const list = h("ul.lines");
    const line = (concept) => h("li.row", h(".grow", conceptButton(concept.iri)), h("span.fine", counted(concept.mentions.length, "mention")));
    const filter = (words) => {
      const fits = ({ label, aliases }) => [label, ...aliases].some((name) => name.toLowerCase().includes(words.toLowerCase()));
      return fill(list, paper.ranked.filter(fits).slice(0, LISTED).map(line));
    };
    return [h("input", { type: "search", placeholder: "Find a concept", "aria-label": "Find a concept", oninput: (event) => filter(event.target.value) }), filter("")];
  }

  function described(concept) {
    const others = concept.aliases.filter((alias) => alias !== concept.label);
    const relation = ({ subject, predicate, object, words, sentence }) =>
      h("li", { title: sentence }, [subject, null, object].map((iri) => (iri ? (iri === concept.iri ? concept.label : conceptButton(iri)) : h("span.muted", ` ${predicate} `))), words && words !== predicate && h("span.fine", ` “${words}”`));
    const relations = [...(paper.relationsOf.get(concept.iri) ?? [])].sort((a, b) => weight(paper, b) - weight(paper, a));
    const papers = concept.also_in.map((id) => h("a", { href: address("papers", { paper: id }) }, id));
    return [
      h("button.plain", { onclick: () => select(null) }, "← All concepts"),
      h("h2.title", concept.label),
      h(
        "dl.facts",
        others.length > 0 && [h("dt", "Also called"), h("dd", others.join(" · "))],
        [h("dt", "Salience"), h("dd", concept.salience.toFixed(2))],
        concept.types.length > 0 && [h("dt", "Type"), h("dd", concept.types.join(", "))],
        concept.entity && [h("dt", `In ${paper.kb}`), h("dd", entityLink(paper.kb, concept.entity, concept.label))],
        papers.length > 0 && [h("dt", "Also in"), h("dd", joined(papers, ", "))],
      ),
      splitting(concept),
      relations.length > 0 && [h("h2", counted(relations.length, "relation")), h("ul.lines", relations.map(({ relation: each }) => relation(each)))],
      h("h2", counted(concept.mentions.length, "mention")),
      h("ul.lines", concept.mentions.slice(0, SENTENCES).map((position) => h("li", sentence(paper, paper.mentions[position])))),
    ];
  }

  async function open({ paper: id, concept, view }) {
    if (view === "across") return across();
    if (!id || id === paper?.id) return display(paper, concept);
    return display(await latest(get(at`papers/${id}`)), concept);
  }

  draw();
  return { element: h(".page", stored.element, main, detail), open };
}

function indexed(paper) {
  const ends = paper.relations.flatMap((relation) => [
    { relation, own: relation.subject, other: relation.object },
    { relation, own: relation.object, other: relation.subject },
  ]);
  return {
    ...paper,
    characters: Array.from(paper.text), // Offsets count code points.
    byIri: new Map(paper.concepts.map((concept) => [concept.iri, concept])),
    relationsOf: grouped(ends, ({ own }) => own),
    ranked: [...paper.concepts].sort((a, b) => b.salience - a.salience),
  };
}

function neighbours(paper, concept) {
  const others = new Set(paper.relationsOf.get(concept.iri)?.map(({ other }) => other));
  return paper.ranked.filter(({ iri }) => others.has(iri));
}

function around(paper, concept) {
  return [...new Set([concept, ...neighbours(paper, concept)])].slice(0, DRAWN);
}

function weight(paper, { relation, other }) {
  return relation.score ** 2 * Math.sqrt(paper.byIri.get(other).salience);
}

/** The salient concepts. Those that are related to another come first, so that few stand alone. */
function mostSalient(paper) {
  const salient = paper.ranked.filter(({ salience }) => salience >= SALIENT);
  const chosen = new Set();
  for (const concept of salient) {
    const related = neighbours(paper, concept).filter(({ salience }) => salience >= SALIENT);
    if (related.length) for (const each of [concept, ...related.slice(0, 4)]) chosen.add(each);
  }
  return [...new Set([...chosen, ...salient])].slice(0, DRAWN);
}

function sentence(paper, { start, end, sentence_start: first, sentence_end: last }) {
  const slice = (from, to) => paper.characters.slice(from, to).join("");
  return [slice(Math.max(first, start - SENTENCE_REACH), start), h("mark", slice(start, end)), slice(end, Math.min(last, end + SENTENCE_REACH))];
}
