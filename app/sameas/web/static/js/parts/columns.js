// A collection's columns as they were understood, under the user's own headers.

import { fill, grouped, h } from "../dom.js";
import { choice, scrolling } from "./controls.js";

const KINDS = {
  person: "A person's whole name",
  given: "Given name",
  middle: "Middle name",
  family: "Family name",
  title: "Name of a firm or thing",
  street: "Street address",
  place: "Town",
  postcode: "Postcode",
  date: "Date",
  identifier: "Identifier or code",
  phone: "Phone number",
  email: "E-mail address",
  gender: "Gender",
  number: "Number",
  category: "Category",
  list: "List of values",
  text: "Other text",
  relation: "Another record, by its name",
  neighbour: "A neighbour in a graph",
  ignore: "Do not compare",
};
const NAMES = ["person", "given", "middle", "family"];
const UNCOMPARED = ["ignore", "neighbour"];

/** `apply` takes the changed columns, by source and header. */
export function columnsView({ columns }, apply) {
  const changed = new Map();
  const save = () => apply(Object.fromEntries([...grouped([...changed], ([column]) => column.source)].map(([source, own]) => [source, Object.fromEntries(own.map(([column, options]) => [column.name, options]))])));
  const button = h("button.primary", { disabled: true, onclick: save }, "Find duplicates again");
  const sources = new Set(columns.map(({ source }) => source));
  const isCompared = (column) => !UNCOMPARED.includes(column.kind);

  function line(column) {
    const element = h("tr");
    const others = columns.filter((each) => each.source !== column.source && isCompared(each));
    const change = (options) => {
      changed.set(column, options);
      button.disabled = false;
    };

    function draw(kind, field, key) {
      const written = Object.fromEntries(["separator", "day_first", "decimal_comma"].filter((name) => kind === column.kind && column[name]).map((name) => [name, column[name]]));
      const set = (...now) => {
        const name = document.activeElement.dataset.name;
        draw(...now);
        element.querySelector(`[data-name="${CSS.escape(name)}"]`)?.focus();
        // With no field, the server gives the usual one for the kind.
        change({ ...(now[0] === column.kind && written), kind: now[0], ...(now[1] && { field: now[1] }), key: now[2] });
      };
      const partners = [...grouped(others, (each) => each.field)].map(([own, members]) => [own, [...new Set(members.map(({ name }) => name))].join(", ")]);
      const pair = (chosen) => {
        const partner = others.find((each) => each.field === chosen);
        const keeps = !partner || (NAMES.includes(kind) && NAMES.includes(partner.kind));
        set(keeps ? kind : partner.kind, chosen || `${column.name} of ${column.source}`, key);
      };
      const label = `${column.name} of ${column.source}`;
      const compared = !UNCOMPARED.includes(kind);
      const alone = [["", field === null ? "Found again" : "No other column"]];
      const box = h("input", { type: "checkbox", checked: key, "aria-label": `${label} has one true value`, "data-name": `key ${label}`, onchange: () => set(kind, field, box.checked) });
      fill(
        element,
        h("th", { scope: "row" }, column.name, sources.size > 1 && h(".fine", column.source)),
        h("td", choice(`Kind of ${label}`, Object.entries(KINDS), kind, (now) => set(now, now === column.kind ? column.field : null, false), { isLabelled: false })),
        sources.size > 1 && h("td", compared && choice(`Partner of ${label}`, [...alone, ...partners], partners.some(([own]) => own === field) ? field : "", pair, { isLabelled: false })),
        h("td", compared && box),
      );
    }

    draw(column.kind, column.field, column.key);
    return element;
  }

  const headers = ["Your column", "Holds", sources.size > 1 && "Compared with", "One true value"].filter(Boolean);
  return [
    h(".row.heading", h("p.muted", "What each column was taken for. A thing has one true birth date or tax number, so another one counts heavily against."), button),
    scrolling(".card.sheet", "Columns", h("table.roles", h("thead", h("tr", headers.map((header) => h("th", { scope: "col" }, header)))), h("tbody", columns.map(line)))),
  ];
}
