// The frame: which knowledge base is chosen, and which page is shown. A page keeps its state while it is away.

import { get } from "./api.js";
import { clearErrors, fill, h, reporting } from "./dom.js";
import { connectPage } from "./pages/connect.js";
import { entityPage } from "./pages/entity.js";
import { papersPage } from "./pages/papers.js";
import { profilesPage } from "./pages/profiles.js";
import { tablesPage } from "./pages/tables.js";
import { textPage } from "./pages/text.js";
import { empty } from "./parts/empty.js";
import { address, currentAddress } from "./routes.js";

const PAGES = {
  text: { create: textPage, needsKb: true },
  tables: { create: tablesPage, needsKb: true },
  entity: { create: entityPage, needsKb: true },
  profiles: { create: profilesPage },
  papers: { create: papersPage },
  connect: { create: connectPage },
};
const chooser = document.getElementById("kb");
const created = new Map();

async function loadKbs() {
  const kbs = await get("kbs");
  const chosen = chooser.value || sessionStorage.getItem("kb");
  fill(chooser, kbs.map(({ name }) => h("option", { selected: name === chosen }, name)));
  chooser.hidden = !kbs.length;
}

async function show() {
  const { page, parameters } = currentAddress();
  const name = Object.hasOwn(PAGES, page) ? page : "text";
  const isListed = (kb) => [...chooser.options].some((option) => option.value === kb);
  if (!isListed(parameters.kb ?? chooser.value)) await loadKbs();
  if (isListed(parameters.kb)) chooser.value = parameters.kb;
  const kb = chooser.value;

  clearErrors();
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  const key = `${name} ${kb}`;
  if (!created.has(key)) created.set(key, PAGES[name].needsKb && !kb ? withoutKb() : PAGES[name].create(kb));
  const { element, open } = created.get(key);
  if (!element.isConnected) fill(document.getElementById("page"), element);
  await open?.(parameters);
}

function withoutKb() {
  const advice = "Names are linked to a knowledge base. Run `sameas demo` for one of 34,000 places, or load your own with `sameas kb load FILE`.";
  const again = h("button.primary", { onclick: show }, "Look again");
  return { element: h(".page", h("main.narrow", empty("There is no knowledge base yet", advice, again))) };
}

function go(hash) {
  history.pushState(null, "", hash);
  return show();
}

chooser.onchange = reporting(() => {
  sessionStorage.setItem("kb", chooser.value);
  return go(address(currentAddress().page));
});
document.getElementById("find").onsubmit = reporting((event) => {
  event.preventDefault();
  return go(address("entity", { kb: chooser.value, q: event.target.elements[0].value.trim() }));
});
window.onhashchange = reporting(show);
// A file that misses its target would otherwise take the workbench's place.
window.ondragover = window.ondrop = (event) => !event.dataTransfer.types.includes("Files");
reporting(show)();
