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
  if (currentAddress().page === page) history.replaceState(null, "", address(page, parameters));
}

let show;

export function showWith(shower) {
  show = shower;
}

/** Go to a page, or show it afresh if it is the one that is open. */
export function go(page, parameters) {
  if (location.hash !== address(page, parameters)) history.pushState(null, "", address(page, parameters));
  return show();
}

export function entityLink(kb, iri, name) {
  return h("a", { href: address("entity", { kb, iri }), title: iri }, name || iri);
}
