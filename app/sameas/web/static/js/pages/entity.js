// Find an entity, and see its facts and everything that is linked to it.

import { get } from "../api.js";
import { chance, counted, fill, grouped, h, joined, latestOnly } from "../dom.js";
import { empty } from "../parts/empty.js";
import { address, entityLink } from "../routes.js";

const [SOME, ALL] = [20, 1000];
const NAMES = 12;
const SOURCES = {
  sentences: { noun: "sentence", href: (kb, { key }) => address("text", { kb, document: key }) },
  cells: { noun: "cell", href: (kb, { key }) => address("tables", { kb, table: key }) },
  profiles: { noun: "identity", plural: "identities", href: (_, { key, place }) => address("profiles", { collection: key, profile: place }) },
  concepts: { noun: "concept", href: (_, { key, place }) => address("papers", { paper: key, concept: place }) },
};

export function entityPage(kb) {
  const [main, latest] = [h("main.stack.narrow"), latestOnly()];

  async function matches(q) {
    const found = await get("entities", { kb, q, limit: 30 });
    if (!found.length) return empty(`No name in ${kb} is like “${q}”`, "Try another spelling, or choose another knowledge base at the top right.");
    const line = ({ iri, name, description, matched }) =>
      h("li", h("strong", entityLink(kb, iri, name)), matched !== name && h("span.fine", ` also called ${matched}`), h(".muted", description || iri));
    return [h("h1", `“${q}” in ${kb}`), h("ul.card.lines", found.map(line))];
  }

  async function about(iri, limit = SOME) {
    const found = await get("about", { kb, entity: iri, limit });
    const { entity } = found;
    const showAll = async () => fill(main, await latest(about(iri, ALL)));
    const sections = Object.entries(SOURCES).filter(([source]) => found.totals[source]).map(([source, { noun, plural, href }]) =>
      h(
        "section.card.stack.tight",
        h("h2", counted(found.totals[source], noun, plural)),
        h("ul.lines", found[source].map((each) => reference(each, href(kb, each)))),
        limit < ALL && found.totals[source] > limit && h("button.plain", { onclick: showAll }, "Show more"),
      ),
    );
    const nothing = empty("Nothing refers to it yet", "The sentences, cells, profiles and concepts that you link to it will be listed here.");
    const home = /^https?:\/\//.test(entity.iri) ? h("a", { href: entity.iri, target: "_blank", rel: "noreferrer" }, entity.iri) : entity.iri;
    return [
      h("div", h("h1", entity.name), h("p", entity.description), h("p.fine", home)),
      h(".halves", h("section.card.stack", h("h2", `Facts in ${kb}`), facts(entity)), h(".stack", sections.length ? sections : nothing)),
    ];
  }

  function facts(entity) {
    const others = entity.names.filter((name) => name !== entity.name);
    const value = (fact) => (fact.iri ? entityLink(kb, fact.iri, fact.value) : String(fact.value));
    const stated = [...grouped(entity.facts, ({ predicate }) => predicate).values()];
    return h(
      "dl.facts",
      stated.map((own) => [h("dt", { title: own[0].predicate }, own[0].predicate_name), h("dd", joined(own.map(value), ", "))]),
      others.length > 0 && [h("dt", "also called"), h("dd", others.slice(0, NAMES).join(" · "), others.length > NAMES && ` and ${others.length - NAMES} more`)],
    );
  }

  async function open({ iri, q }) {
    fill(main);
    const wanted = iri ?? (q?.match(/^(https?:\/\/|urn:)\S+$/) && q);
    if (!wanted && !q) return fill(main, empty("Find an entity", `Type a name in the box at the top to search ${kb}.`));
    return fill(main, await latest(wanted ? about(wanted) : matches(q)));
  }

  return { element: h(".page", main), open };
}

function reference({ source, text, context, score, confirmed }, href) {
  const position = context?.indexOf(text) ?? -1;
  const words = position < 0 ? [h("mark", text), context && h("span.muted", ` ${context}`)] : [context.slice(0, position), h("mark", text), context.slice(position + text.length)];
  return h("li", h("div", words), h(".fine", h("a", { href }, source), confirmed ? " · a person's decision" : ` · ${chance(score)} likely`));
}
