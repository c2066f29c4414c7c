// Resolve records, review the doubtful pairs, search, and create or edit a profile.

import { at, form, get, send, work } from "../api.js";
import { counted, fill, h, latestOnly, notify, reporting } from "../dom.js";
import { acceptDrops, dropZone, empty, fileButton } from "../parts/empty.js";
import { profileLink } from "../parts/pair.js";
import { profileFacts, profileForm } from "../parts/profile.js";
import { review } from "../parts/review.js";
import { storedList } from "../parts/stored.js";
import { address, remember } from "../routes.js";

const FIRST_COLLECTION = "profiles";

export function profilesPage() {
  let [collections, collection, reviewing] = [[], null, null];
  const latest = latestOnly();
  const [heading, body] = [h(".stack.ruled"), h(".stack")];
  const main = acceptDrops(h("main.stack", heading, body), resolve);
  const stored = storedList({
    title: "Collections",
    nothing: "Records that you resolve are kept here.",
    load: async () => (collections = await get("collections")).map(listed),
    remove: (key) => send("DELETE", at`collections/${key}`),
    onNew: () => go({ new: "collection" }),
  });

  function listed({ name, profiles }) {
    return { key: name, name, detail: counted(profiles, "profile"), href: address("profiles", { collection: name }) };
  }

  const info = () => collections.find(({ name }) => name === collection);

  function go(parameters) {
    history.pushState(null, "", address("profiles", parameters));
    return open(parameters);
  }

  async function resolve(files) {
    const done = await work("profiles/resolve", { collection }, form(files));
    notify(`${counted(done.profiles, "record")} describe ${counted(done.identities, "thing")}.`);
    remember("profiles", { collection: done.collection });
    await open({ collection: done.collection });
  }

  async function refresh(q = "") {
    await stored.refresh(collection);
    if (!info()) return fill(heading);
    const { profiles, identities, decisions } = info();
    const search = h("input.grow", { type: "search", value: q, required: true, placeholder: "Search, such as: name John, city Leeds until 2000", "aria-label": "Search profiles" });
    const onsubmit = (event) => {
      event.preventDefault();
      return go({ collection, q: search.value });
    };
    const button = (label, parameters) => h("button", { type: "button", onclick: () => go({ collection, ...parameters }) }, label);
    return fill(
      heading,
      h("div", h("h1", collection), h("p.muted", [counted(profiles, "profile"), counted(identities, "identity", "identities"), counted(decisions, "decision")].join(" · "))),
      h("form.row", { onsubmit }, search, button("Review"), button("New profile", { new: "profile" }), fileButton("Add files", resolve, { multiple: true, primary: false })),
    );
  }

  function invitation() {
    const advice = "CSV, xlsx or JSON Lines, one export or several. Records that describe the same thing are found with nothing to set up, and you review the doubtful pairs.";
    const byHand = h("button", { onclick: () => go({ collection: FIRST_COLLECTION, new: "profile" }) }, "Type a profile");
    return dropZone("Drop files of records here", advice, fileButton("Choose files", resolve, { multiple: true }), byHand);
  }

  async function found(q) {
    const hits = await get("profiles", { collection, q, limit: 50 });
    if (!hits.length) return empty("No profile matches", "Try fewer words, or name an attribute, as in `name John`.");
    const line = ({ profile, matched }) => h("li", profileLink(collection, profile), h("span.fine", ` ${profile.ref}`), h(".muted", matched.join(" · ")));
    return h("ul.card.lines", hits.map(line));
  }

  async function identity(ref) {
    const { name, members } = await get(at`profiles/${ref}`, { collection });
    const card = (profile, index) => {
      const other = members[index ? 0 : 1];
      const small = (label, onclick, title) => h("button.small", { onclick, title }, label);
      return h(
        "section.card.stack",
        { "aria-label": profile.ref },
        h(
          ".row",
          h("strong.grow", profile.ref),
          other && small("Why?", () => go({ collection, left: other.ref, right: profile.ref }), `Compare it with ${other.ref}`),
          small("Edit", () => fill(body, editor(profile))),
          small("Delete", () => remove(profile)),
        ),
        profileFacts(profile),
      );
    };
    const count = members.length > 1 ? `${members.length} profiles describe this one thing` : "No other profile describes this thing";
    return [h(".row", h("h3", name), h("span.muted", count)), h(".members", members.map(card))];
  }

  async function remove(profile) {
    if (!confirm(`Delete the profile ${profile.ref}, with the decisions about it?`)) return;
    await send("DELETE", at`profiles/${profile.ref}`, { collection });
    await go({ collection });
  }

  function editor(profile) {
    const columns = info()?.columns.filter(({ kind }) => kind !== "relation" && kind !== "ignore") ?? [];
    const names = columns.filter(({ source }) => source === columns[0].source).map(({ name }) => name);
    async function save(record) {
      if (profile) {
        await send("PUT", at`profiles/${profile.ref}`, { collection }, record);
        return go({ collection, profile: profile.ref });
      }
      const [{ cluster }] = await send("POST", "profiles", { collection }, [record]);
      return go({ collection, profile: cluster });
    }
    return profileForm(profile, names.length ? names : ["name"], { save, cancel: () => go({ collection, profile: profile?.ref }) });
  }

  async function viewOf(parameters) {
    if (parameters.new === "profile") return editor(null);
    if (!info()) return invitation();
    if (parameters.q) return found(parameters.q);
    if (parameters.profile) return identity(parameters.profile);
    reviewing = review(collection, parameters.left && parameters, refresh);
    return reviewing.element;
  }

  async function open(parameters) {
    reviewing = null;
    if (!parameters.collection) await stored.refresh();
    collection = parameters.new === "collection" ? null : (parameters.collection ?? (info() ?? collections[0])?.name);
    await latest(refresh(parameters.q));
    if (!info() && !parameters.new) collection = null;
    fill(body, await latest(viewOf(parameters)));
  }

  const onkeydown = (event) => {
    const isForReview = main.isConnected && !event.target.matches("input, select") && !(event.ctrlKey || event.metaKey || event.altKey || event.repeat);
    return isForReview && reviewing?.press(event.key.toLowerCase());
  };
  document.addEventListener("keydown", reporting(onkeydown));

  return { element: h(".page", stored.element, main), open };
}
