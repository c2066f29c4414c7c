// The addresses that other tools need.

import { BASE, query } from "../api.js";
import { h, notify, withCode } from "../dom.js";

export function connectPage(kb) {
  const chosen = kb ? `?${query({ kb })}` : "";
  const excel = BASE.startsWith("https:")
    ? h("p", h("a", { href: `${BASE}excel/manifest.xml` }, "Download the manifest"), ", then in Excel choose Add-ins, More Add-ins, My Add-ins, Upload My Add-in.")
    : h("p", withCode("Excel loads add-ins only over HTTPS. Start the server with `sameas serve --cert FILE --key FILE`, and the manifest will be here."));
  const tools = [
    tool("REST API", "Everything that the workbench does, for your own programs.", h("p", h("a", { href: `${BASE}docs` }, "Read and try the routes"))),
    tool("OpenRefine", "In a column's menu choose Reconcile, Start reconciling, Add standard service.", copyable(`${BASE}reconcile/${encodeURIComponent(kb || "NAME")}`)),
    tool("Excel", "A task pane that links, fills and checks the selected cells.", excel),
    tool("DBpedia Spotlight clients", "Give them this in place of Spotlight's address.", copyable(`${BASE}rest/annotate${chosen}`)),
    tool("GERBIL", "Add it as a NIF web service, for A2KB or D2KB.", copyable(`${BASE}nif${chosen}`)),
  ];
  return { element: h(".page", h("main.stack.narrow", h("h1", "Use sameas from other tools"), tools)) };
}

function tool(name, advice, content) {
  return h("section.card.stack.tight", h("h2.title", name), h("p.muted", advice), content);
}

function copyable(url) {
  const onclick = async () => {
    await navigator.clipboard.writeText(url);
    notify("Copied.");
  };
  return h(".row", h("code", url), navigator.clipboard && h("button.small", { onclick }, "Copy"));
}
