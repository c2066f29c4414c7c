// Filtering links by score and type, and the texts of one file or column.

import { download, get } from "../api.js";
import { chance, counted, fill, h, keepingFocus, latestOnly, number } from "../dom.js";
import { address, remember } from "../routes.js";
import { stateOf } from "./candidates.js";
import { choice, menu, pager, slider } from "./controls.js";

const TEXTS = 25;

export function sourceName(source) {
  return source.replace(/^.*[\\/]/, "").replaceAll("#", " › ");
}

/** `shown` has the source or the document, with `min_score` and `type`. `change` takes new ones. */
export function linkFilters(shown, types, change, moved) {
  const kinds = [["", "All types"], ...types.map(({ iri, name, links }) => [iri, `${name} (${number(links)})`])];
  if (shown.type && !types.some(({ iri }) => iri === shown.type)) kinds.push([shown.type, "The chosen type (0)"]);
  const saving = (format) => () => download("text/download", { ...shown, offset: null, format });
  return h(
    ".row.heading",
    h(".row", slider("Least chance", Number(shown.min_score ?? 0), { moved, change: (share) => change({ min_score: share || null }) }), choice("Type", kinds, shown.type, (type) => change({ type }), { isLabelled: false })),
    menu("Download", ["xlsx", "csv"].map((format) => [`These links, as ${format}`, saving(format)]), { primary: true }),
  );
}

export async function textsView(parameters) {
  const [element, latest] = [h(".stack"), latestOnly()];

  async function draw(shown) {
    const { documents, links, passing, types, texts } = await latest(get("text/links", { ...shown, limit: TEXTS }));
    const change = (changes) => draw({ ...shown, offset: null, ...changes });
    const line = (text) => h("li", h("a.fine", { href: address("text", { kb: shown.kb, document: text.key }) }, `Text ${text.id}`), h(".excerpt", marked(text)));
    const summary = `${counted(links, "link")} in ${passing < documents ? `${number(passing)} of ` : ""}${counted(documents, "text")}`;
    keepingFocus(element, () =>
      fill(
        element,
        h("div", h("h1", sourceName(shown.source)), h("p.muted", `${summary}. Open a text to correct it.`)),
        linkFilters(shown, types, change),
        h("ul.card.lines", texts.length ? texts.map(line) : h("li.muted", "No link passes these filters.")),
        pager(Number(shown.offset ?? 0), TEXTS, passing, (offset) => change({ offset: offset || null })),
      ),
    );
    remember("text", shown);
  }

  await draw(parameters);
  return element;
}

function marked({ text, links }) {
  const [characters, parts] = [Array.from(text), []]; // Offsets count code points.
  let done = 0;
  for (const [start, end, words, entity, name, score, confirmed] of links) {
    if (start < done || end > characters.length) continue;
    parts.push(characters.slice(done, start).join(""), h(`mark.${stateOf({ entity, score, confirmed })}`, { title: `${name}, ${chance(score)}` }, words));
    done = end;
  }
  return [parts, characters.slice(done).join("")];
}
