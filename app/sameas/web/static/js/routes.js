// The workbench's addresses, such as #tables?table=cities.

import { query } from "./api.js";
import { h } from "./dom.js";

export function address(page, parameters = {}) {
  return `#${page}?${query(parameters)}`.replace(/\?$/, "");
}

export function currentAddress() {
  const [, page, search] = location.hash.match(/^#?([^?]*)\??(.*)$/);
  return { page, parameters: Object.fromEntries(new URLSearchParams(search)) };
}

/** Put what a page now shows in the address bar, unless the user has gone elsewhere meanwhile. */
export function remember(page, parameters) {
  if ((currentAddress().page || "text") === page) history.replaceState(null, "", address(page, parameters));
}

export function entityLink(kb, iri, name) {
  return h("a", { href: address("entity", { kb, iri }), title: iri }, name || iri);
}
