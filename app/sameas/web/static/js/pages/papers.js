// Drop a paper and browse its graph.

import { at, form, get, send, work } from "../api.js";
import { counted, fill, grouped, h, joined, latestOnly } from "../dom.js";
import { acceptDrops, dropZone, empty, fileButton } from "../parts/empty.js";
import { conceptGraph } from "../parts/graph.js";
import { storedList } from "../parts/stored.js";
import { address, entityLink, remember } from "../routes.js";

const DRAWN = 20;
const SALIENT = 0.5;
const LISTED = 100;
const SENTENCES = 30;
const SENTENCE_REACH = 300;

export function papersPage(kb) {
  let paper = null;
  const latest = latestOnly();
  const main = acceptDrops(h("main.stack"), build);
  const detail = h("aside.detail.stack", { "aria-label": "Concepts" });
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
      const advice = "PDF, Markdown, LaTeX, JATS, TEI or plain text. Its mentions are merged into concepts, with the relations that it states between them.";
      const zone = dropZone("Drop a paper here", advice, fileButton("Choose files", build, { multiple: true }));
      if (kb) zone.append(h("label.row.muted", linking, `Link its concepts to ${kb}`));
      return fill(main, zone);
    }
    const drawn = concept ? around(paper, concept) : mostSalient(paper);
    const counts = [counted(paper.mentions.length, "mention"), counted(paper.concepts.length, "concept"), counted(paper.relations.length, "relation")];
    const caption = concept ? `What the paper relates to “${concept.label}”.` : "The most salient concepts. Click one to see what it is related to.";
    fill(
      main,
      h("div", h("h1", paper.title || paper.id), h("p.muted", [paper.authors.slice(0, 3).join(", "), ...counts].filter(Boolean).join(" · "))),
      drawn.length ? h(".card.graph", conceptGraph(drawn, paper.relations, concept, select)) : empty("No concept was found", "The text may be too short, or not in English."),
      h(".row.fine", h("span.grow", caption), h(".row.legend", h("span.named", "Named"), h("span.general", "General"))),
    );
    fill(detail, concept ? described(concept) : conceptList());
    return detail.scrollTo(0, 0);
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
      h("h1", concept.label),
      h(
        "dl.facts",
        others.length > 0 && [h("dt", "Also called"), h("dd", others.join(" · "))],
        [h("dt", "Salience"), h("dd", concept.salience.toFixed(2))],
        concept.types.length > 0 && [h("dt", "Type"), h("dd", concept.types.join(", "))],
        concept.entity && [h("dt", `In ${paper.kb}`), h("dd", entityLink(paper.kb, concept.entity, concept.label))],
        papers.length > 0 && [h("dt", "Also in"), h("dd", joined(papers, ", "))],
      ),
      relations.length > 0 && [h("h2", counted(relations.length, "relation")), h("ul.lines", relations.map(({ relation: each }) => relation(each)))],
      h("h2", counted(concept.mentions.length, "mention")),
      h("ul.lines", concept.mentions.slice(0, SENTENCES).map((position) => h("li", sentence(paper, paper.mentions[position])))),
    ];
  }

  async function open({ paper: id, concept }) {
    if (!id) return stored.refresh(paper?.id);
    if (id === paper?.id) return draw(paper.byIri.get(concept));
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
