// Upload a knowledge base, see what was understood, change a column's role, browse it and remove it.

import { MOST_MEGABYTES, at, form, get, send, work } from "../api.js";
import { counted, fill, h, latestOnly } from "../dom.js";
import { choice, notes, scrolling } from "../parts/controls.js";
import { acceptDrops, dropZone, fileButton } from "../parts/empty.js";
import { storedList } from "../parts/stored.js";
import { address, entityLink, go } from "../routes.js";

const THINGS = 25;
const ROLES = {
  ids: "Its id",
  names: "Its name",
  aliases: "Other names",
  descriptions: "Its description",
  types: "Its type",
  parents: "What it is part of",
  categories: "Its category",
  popularity: "How well known it is",
  facts: "A fact about it",
  ignore: "Leave out",
};
const ROLES_OF_PREDICATES = { subclasses: "Its superclass", redirects: "A redirect", disambiguations: "A list of namesakes", links: "A link between pages" };

export function kbsPage() {
  const latest = latestOnly();
  const main = acceptDrops(h("main.stack"), (files) => upload(files));
  const stored = storedList({
    title: "Loaded",
    nothing: "Lists that you upload are kept here.",
    load: async () => (await get("kbs")).map(({ name, named }) => ({ key: name, name, detail: counted(named, "thing"), href: address("kbs", { kb: name }) })),
    remove: (key) => send("DELETE", at`kbs/${key}`),
    onNew: () => go("kbs"),
  });
  const name = h("input", { placeholder: "By default the file's", maxlength: 64 });
  const skipping = h("input", { type: "checkbox" });

  async function upload(files, replace = false) {
    try {
      const { kb } = await work("kbs", { name: name.value.trim(), replace, skip_bad: skipping.checked }, form(files), true);
      name.value = "";
      await go("kbs", { kb: kb.name });
    } catch (error) {
      if (error.kind !== "conflict") throw error;
      if (confirm(`${error.message.split(". ")[0]}. Replace it? Links to it follow their ids.`)) await upload(files, true);
    }
  }

  function invitation() {
    const advice = `The things that names are to be linked to: a spreadsheet with a row for each, or RDF, SKOS, OBO or a dump, of up to ${MOST_MEGABYTES} MB.`;
    const zone = dropZone("Drop a list or thesaurus here", advice, fileButton("Choose files", (files) => upload(files), { multiple: true }));
    zone.append(h(".row.muted", h("label.field", h("span", "Name"), name), h("label.row", skipping, "Skip lines that cannot be read")));
    return zone;
  }

  function understood({ kb, columns, is_changeable: isChangeable }) {
    const changed = {};
    const again = async () => {
      await work("kb/roles", { kb: kb.name }, { roles: changed }, true);
      await open({ kb: kb.name });
    };
    const apply = h("button.primary", { disabled: true, onclick: again }, "Load again with these roles");
    const line = (column) => {
      const roles = Object.entries(column.is_header ? ROLES : { ...ROLES, ...ROLES_OF_PREDICATES }).filter(([role]) => column.is_header || role !== "ids");
      const change = (role) => {
        if (role === column.role) delete changed[column.name];
        else changed[column.name] = role;
        apply.disabled = !Object.keys(changed).length;
      };
      const role = isChangeable ? choice(`Role of ${column.name}`, roles, column.role, change, { isLabelled: false }) : (ROLES[column.role] ?? ROLES_OF_PREDICATES[column.role]);
      return h("tr", h("th", { scope: "row" }, column.name, h(".fine.clipped", column.examples.join(" · "))), h("td", role));
    };
    return h(
      "section.stack.tight",
      h("h2", "What was understood"),
      scrolling(".card.sheet", "Columns", h("table.roles", h("thead", h("tr", h("th", "Column"), h("th", "Taken as"))), h("tbody", columns.map(line)))),
      isChangeable ? h(".row", apply) : h("p.fine", "It was loaded by a command or for a match. Upload its file here to change these."),
    );
  }

  async function browser(kb) {
    const [list, turns, latestList] = [h("ul.card.lines"), h(".row"), latestOnly()];
    const line = ({ iri, name: own, description }) => h("li", entityLink(kb, iri, own), h(".fine.clipped", description));
    async function turn(starts) {
      const things = await latestList(get("kb/things", { kb, after: starts.at(-1), limit: THINGS + 1 }));
      fill(list, things.length ? things.slice(0, THINGS).map(line) : h("li.muted", "Nothing has a name."));
      const button = (label, to, disabled) => h("button.small", { disabled, onclick: () => turn(to) }, label);
      fill(turns, (starts.length > 0 || things.length > THINGS) && [button("Previous", starts.slice(0, -1), !starts.length), button("Next", [...starts, things[THINGS - 1]?.iri], things.length <= THINGS)]);
    }
    const onchange = async ({ target }) => {
      if (!target.value.trim()) return turn([]);
      const found = await latestList(get("entities", { kb, q: target.value.trim(), limit: THINGS }));
      fill(turns);
      return fill(list, found.length ? found.map(line) : h("li.muted", "No name is like that."));
    };
    await turn([]);
    return h("section.stack.tight", h("h2", "Its things"), h("input", { type: "search", placeholder: "Find by name", "aria-label": "Find by name", onchange }), list, turns);
  }

  async function described(wanted) {
    const [details, things] = await Promise.all([get("kb", { kb: wanted }), browser(wanted)]);
    const { kb } = details;
    const remove = async () => {
      if (!confirm(`Remove “${kb.name}”, with all links to it and your decisions about them?`)) return;
      await send("DELETE", at`kbs/${kb.name}`);
      await go("kbs");
    };
    const summary = [counted(kb.named, "thing"), counted(kb.names, "name"), kb.skipped > 0 && `${counted(kb.skipped, "line")} skipped`, `from ${kb.files.join(", ")}`];
    const use = (page, label) => h("a.button", { href: address(page, { kb: kb.name }) }, label);
    return [
      h(".row.heading", h("div", h("h1", kb.name), h("p.muted", summary.filter(Boolean).join(" · "))), h(".row", use("text", "Tag texts"), use("tables", "Link a table"), h("button", { onclick: remove }, "Remove"))),
      notes(details.messages, true),
      h(".halves.even", understood(details), things),
    ];
  }

  async function open({ kb }) {
    const [content] = await Promise.all([latest(kb ? described(kb) : Promise.resolve(invitation())), stored.refresh(kb)]);
    fill(main, content);
  }

  return { element: h(".page", stored.element, main), open };
}
