// The list of stored things at a page's left.

import { fill, h } from "../dom.js";

const SHOWN = 100;
const FILTER_FROM = 12;

/** `load` gives [{key, name, detail, href}], and `remove` takes a key. */
export function storedList({ title, nothing, load, remove, onNew }) {
  let [items, current] = [[], null];
  const filter = h("input", { type: "search", placeholder: "Filter", "aria-label": `Filter ${title}`, hidden: true, oninput: draw });
  const [list, footnote] = [h("ul"), h("p.fine")];
  const heading = h(".row", h("h2.grow", title), h("button.small", { onclick: onNew }, "New"));

  function draw() {
    const wanted = items.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
    filter.hidden = items.length < FILTER_FROM && !filter.value;
    fill(list, wanted.slice(0, SHOWN).map(line));
    fill(footnote, items.length ? wanted.length > SHOWN && `And ${wanted.length - SHOWN} more. Filter to find them.` : nothing);
  }

  function line({ key, name, detail, href }) {
    const onclick = async () => {
      if (!confirm(`Remove “${name}” from the graph, with its links and your decisions about it?`)) return;
      await remove(key);
      await (key === current ? onNew() : refresh(current));
    };
    return h(
      "li",
      { class: key === current && "current" },
      h("a", { href, title: name }, h("div", name), h(".fine", detail)),
      h("button.remove", { onclick, "aria-label": `Remove ${name}`, title: "Remove" }, "×"),
    );
  }

  async function refresh(key = null) {
    current = key;
    items = await load();
    draw();
    return items;
  }

  return { element: h("aside.stored.stack", { "aria-label": title }, heading, filter, list, footnote), refresh };
}
