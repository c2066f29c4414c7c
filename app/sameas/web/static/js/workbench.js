// The frame: which knowledge base is chosen, and which page is shown. A page keeps its state while it is away.

import { get } from "./api.js";
import { clearErrors, fill, h, reporting } from "./dom.js";
import { tagExample } from "./examples.js";
import { connectPage } from "./pages/connect.js";
import { entityPage } from "./pages/entity.js";
import { homePage } from "./pages/home.js";
import { kbsPage } from "./pages/kbs.js";
import { papersPage } from "./pages/papers.js";
import { profilesPage } from "./pages/profiles.js";
import { matchPage, tablesPage } from "./pages/sheets.js";
import { textPage } from "./pages/text.js";
import { empty } from "./parts/empty.js";
import { address, currentAddress, go, showWith } from "./routes.js";

// `kb` says whether a page needs the chosen knowledge base, or only uses it if there is one.
const PAGES = {
  start: { create: homePage },
  match: { create: matchPage },
  profiles: { create: profilesPage },
  tables: { create: tablesPage, kb: "needed" },
  text: { create: textPage, kb: "needed" },
  entity: { create: entityPage, kb: "needed" },
  papers: { create: papersPage, kb: "used" },
  kbs: { create: kbsPage },
  connect: { create: connectPage, kb: "used" },
};
const chooser = document.getElementById("kb");
const finder = document.getElementById("find");
const created = new Map();
let shownPage = null;

async function loadKbs() {
  const kbs = await get("kbs");
  const chosen = chooser.value || sessionStorage.getItem("kb");
  fill(chooser, kbs.map(({ name }) => h("option", { selected: name === chosen }, name)));
}

async function show() {
  const { page, parameters } = currentAddress();
  const name = Object.hasOwn(PAGES, page) ? page : "start";
  const isArriving = name !== shownPage;
  shownPage = name;
  const isListed = (kb) => [...chooser.options].some((option) => option.value === kb);
  // Another page may have loaded or removed one.
  if (PAGES[name].kb && (isArriving || !isListed(parameters.kb ?? chooser.value))) await loadKbs();
  if (name !== shownPage) return;
  if (PAGES[name].kb && isListed(parameters.kb)) sessionStorage.setItem("kb", (chooser.value = parameters.kb));
  const kb = PAGES[name].kb ? chooser.value : "";
  chooser.hidden = finder.hidden = !kb;

  clearErrors();
  for (const link of document.querySelectorAll(".top nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  const key = `${name} ${kb}`;
  if (!created.has(key)) created.set(key, PAGES[name].kb === "needed" && !kb ? withoutKb() : PAGES[name].create(kb));
  const { element, open } = created.get(key);
  if (!element.isConnected) fill(document.getElementById("page"), element);
  await open?.(parameters);
}

function withoutKb() {
  const advice = "Names are linked to a list of things that you have: your products, a thesaurus, a gazetteer. Upload one, or run `sameas demo` for one of 34,000 places.";
  const upload = h("a.button.primary", { href: address("kbs") }, "Upload a knowledge base");
  const example = h("button", { onclick: tagExample }, "Try an example");
  return { element: h(".page", h("main.narrow", empty("There is no knowledge base yet", advice, upload, example))) };
}

chooser.onchange = reporting(() => {
  sessionStorage.setItem("kb", chooser.value);
  return go(currentAddress().page);
});
finder.onsubmit = reporting((event) => {
  event.preventDefault();
  return go("entity", { kb: chooser.value, q: event.target.elements[0].value.trim() });
});
showWith(show);
window.onhashchange = reporting(show);
// A file that misses its target would otherwise take the workbench's place.
window.ondragover = window.ondrop = (event) => !event.dataTransfer.types.includes("Files");
reporting(show)();
