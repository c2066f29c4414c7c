// The first page: what do you want to do?

import { h } from "../dom.js";
import { duplicatesExample, matchExample, papersExample, tagExample } from "../examples.js";
import { address } from "../routes.js";

const TASKS = [
  ["match", "Match a list against another", "Look up messy names in a list that you trust, and get its columns beside yours.", ["Kestrel Office Suplies", "Kestrel Office Supplies Ltd"], matchExample],
  ["profiles", "Find duplicates", "Find the records that describe the same person, firm or product, in one file or several.", ["Rich Okafor, 12 Maple Rd", "Richard Okafor, 12 Maple Road"], duplicatesExample],
  ["text", "Tag texts", "Find the things of your list or thesaurus in texts, files or a column of comments.", ["across Texas to Paris", "Paris, the city in Texas"], tagExample],
  ["papers", "Map papers", "See a paper's concepts, what it says of them, and which other papers share them.", ["the TG, tide gauges", "tide gauge"], papersExample],
];

export function homePage() {
  const card = ([page, title, advice, [from, to], example]) =>
    h(
      "section.card.stack.task",
      { "aria-label": title },
      h("h2.title", title),
      h("p.muted.grow", advice),
      h("p.sample", h("span", from), " → ", h("mark", to)),
      h(".row", h("a.button.primary", { href: address(page) }, "Use my files"), h("button", { onclick: example }, "Try an example")),
    );
  const more = h("p.muted", "You can also ", h("a", { href: address("tables") }, "link, fill and check a whole table"), ", or ", h("a", { href: address("kbs") }, "upload a list or thesaurus"), " to link to.");
  return { element: h(".page", h("main.stack.narrow.start", h("h1", "What do you want to do?"), h(".tasks", TASKS.map(card)), more)) };
}
