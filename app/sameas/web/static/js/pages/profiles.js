// Find duplicates: the clusters, review, the threshold, the columns, search, editing and download.

import { MOST_MEGABYTES, at, download, form, get, send, work } from "../api.js";
import { chance, counted, fill, h, latestOnly, notify, number, reporting } from "../dom.js";
import { duplicatesExample } from "../examples.js";
import { clusterGraph, clusterTable } from "../parts/cluster.js";
import { columnsView } from "../parts/columns.js";
import { choice, menu, notes, pager, tabs } from "../parts/controls.js";
import { acceptDrops, dropZone, empty, fileButton } from "../parts/empty.js";
import { profileLink } from "../parts/pair.js";
import { profileFacts, profileForm } from "../parts/profile.js";
import { review } from "../parts/review.js";
import { storedList } from "../parts/stored.js";
import { thresholdView } from "../parts/threshold.js";
import { address, go } from "../routes.js";

const FIRST_COLLECTION = "profiles";
const [CLUSTERS, MEMBERS] = [50, 100];
const VIEWS = { clusters: "Clusters", review: "Review", threshold: "Threshold", columns: "Columns" };

export function profilesPage() {
  let [collection, info, shown] = [null, null, {}];
  const latest = latestOnly();
  const [heading, body, left] = [h(".stack"), h(".stack"), h("span.count")];
  const main = acceptDrops(h("main.stack", heading, body), (files) => resolve(files));
  const stored = storedList({
    title: "Collections",
    nothing: "Files in which you look for duplicates are kept here.",
    load: async () => (await get("collections")).map(({ name, profiles }) => ({ key: name, name, detail: counted(profiles, "record"), href: address("profiles", { collection: name }) })),
    remove: (key) => send("DELETE", at`collections/${key}`),
    onNew: () => go("profiles"),
  });
  const showLeft = ({ total }) => fill(left, number(total));
  const reviewing = review(async (queue) => {
    showLeft(queue);
    drawHeading(await get("collection", { collection }));
  });
  const show = (parameters) => go("profiles", { collection, ...parameters });
  const here = (parameters) => address("profiles", { collection, ...parameters });

  async function resolve(files, id = null) {
    try {
      const done = await work("profiles/resolve", { collection, id }, form(files), true);
      await go("profiles", { collection: done.collection });
    } catch (error) {
      if (id || !/the id .*(is also|is empty)/.test(error.message)) throw error;
      notify(error.message, "error", h("button.small", { onclick: () => resolve(files, "none") }, "Use row numbers"));
    }
  }

  async function rerun(changes) {
    const before = info.identities;
    const { identities } = await work("collection/rerun", { collection }, changes, true);
    notify(`There are now ${counted(identities, "thing")}, where there were ${number(before)}.`);
    await show(shown);
  }

  function drawHeading({ collection: about, messages }) {
    info = about;
    const search = h("input.find", { type: "search", value: shown.q, required: true, placeholder: "Search records", title: "Keywords, or such as: name John, city Leeds until 2000", "aria-label": "Search records" });
    const onsubmit = (event) => {
      event.preventDefault();
      return show({ q: search.value });
    };
    const saving = (format, survivors) => () => download("collection/download", { collection, format, survivors });
    const downloads = [[false, "Every record with its cluster"], [true, "One record for each thing"]].flatMap(([survivors, label]) => ["xlsx", "csv"].map((format) => [`${label}, as ${format}`, saving(format, survivors)]));
    const summary = `${counted(info.profiles, "record describes", "records describe")} ${counted(info.identities, "thing")} · ${counted(info.decisions, "decision")}`;
    const actions = [
      fileButton("Add files", (files) => resolve(files), { multiple: true, primary: false }),
      h("button", { onclick: () => show({ new: "profile" }) }, "New record"),
      h("button", { onclick: saving("html"), title: "One HTML file to hand on" }, "Report"),
      menu("Download", downloads, { primary: true }),
    ];
    const views = Object.entries(VIEWS).map(([view, label]) => ({ label: view === "review" ? [label, " ", left] : label, href: here({ view }), isCurrent: view === viewOf(shown) }));
    fill(heading, h(".row.heading", h("div", h("h1", collection), h("p.muted.summary", summary)), h(".row", actions)), notes(messages), h(".row.heading.ruled", tabs("Views", views), h("form", { onsubmit, role: "search", "aria-label": "Records" }, search)));
  }

  const viewOf = ({ view, q, left: one, new: made }) => (q || made ? null : one ? "review" : Object.hasOwn(VIEWS, view) ? view : "clusters");

  function invitation() {
    const advice = `CSV, xlsx or JSON Lines of up to ${MOST_MEGABYTES} MB, one export or several. Records that describe the same thing are found with nothing to set up, and you review the doubtful pairs.`;
    const byHand = h("button", { onclick: () => go("profiles", { collection: FIRST_COLLECTION, new: "profile" }) }, "Type a record");
    return dropZone("Drop files of records here", advice, fileButton("Choose files", (files) => resolve(files), { multiple: true }), h("button", { onclick: duplicatesExample }, "Try an example"), byHand);
  }

  async function found(q) {
    const hits = await get("profiles", { collection, q, limit: 50 });
    if (!hits.length) return empty("No record matches", "Try fewer words, or name a column, as in `name John`.");
    const line = ({ profile, matched }) => h("li", profileLink(collection, profile), h("span.fine", ` ${profile.ref}`), h(".muted", matched.join(" · ")));
    return h("ul.card.lines", hits.map(line));
  }

  async function clusters({ order, offset = 0, profile }) {
    const listed = await get("clusters", { collection, order, offset, limit: CLUSTERS });
    const wanted = profile ?? listed.clusters[0]?.cluster;
    if (!wanted) return empty("No duplicates were found", "Pairs that come close are under Review. Columns shows what each column was taken for.");
    const [table, identity] = await Promise.all([get("cluster", { collection, of: wanted, limit: MEMBERS }), get(at`profiles/${wanted}`, { collection })]);
    const line = ({ cluster, name, size, confidence }) => {
      const link = h("a", { href: here({ order, offset: offset || null, profile: cluster }), "aria-current": cluster === table.cluster && "true", "data-name": cluster }, h(".clipped", name), h(".fine", [counted(size, "record"), confidence != null && `${chance(confidence)} sure`].filter(Boolean).join(" · ")));
      return h("li", link);
    };
    const orders = [["", "Largest first"], ["doubtful", "Most doubtful first"]];
    const list = h("ul.card.picks", { "aria-label": "Clusters" }, listed.clusters.map(line));
    const side = h(".stack.tight", choice("Order", orders, order, (chosen) => show({ order: chosen }), { isLabelled: false }), listed.total > 0 && list, h("span.fine", `${counted(listed.total, "thing has", "things have")} duplicates`), pager(Number(offset), CLUSTERS, listed.total, (to) => show({ order, offset: to || null })));
    return h(".browsing", side, cluster(table, identity.members));
  }

  function cluster(table, members) {
    const small = (label, onclick, about) => h("button.small", { onclick, "aria-label": about }, label);
    const partner = (ref) => table.ties.filter((tie) => [tie.left, tie.right].includes(ref)).sort((a, b) => b.probability - a.probability)[0];
    const why = (ref) => show({ left: partner(ref).left, right: partner(ref).right });
    const actions = table.size > 1 && ((ref) => [partner(ref) && small("Why?", () => why(ref), `Why? ${ref}`), small("Does not belong", () => exclude(ref, table), `Does not belong: ${ref}`)]);
    const card = (profile) => h("section.card.stack", { "aria-label": profile.ref }, h(".row", h("strong.grow", profile.ref), small("Edit", () => fill(body, editor(profile))), small("Delete", () => remove(profile))), profileFacts(profile));
    const count = table.size > 1 ? `${counted(table.size, "record")}${table.size > MEMBERS ? `, of which these are the first ${MEMBERS}` : ""}. Differences are marked.` : "No other record describes this thing.";
    const cards = h(".members", members.slice(0, MEMBERS).map(card));
    return h(
      ".stack.cluster",
      h(".row", h("h2.title", table.name), h("span.muted", count)),
      table.size > 1 ? [clusterTable(collection, table, { actions }), clusterGraph(table, (ref) => partner(ref) && why(ref)), h("details.notes", h("summary", "Edit or delete a record"), cards)] : cards,
    );
  }

  async function exclude(ref, table) {
    const [about, before] = [{ collection }, shown];
    const made = await send("POST", "cluster/exclude", about, { profile: ref });
    const undo = async () => {
      for (const { number: own } of made.reverse()) await send("DELETE", `decisions/${own}`, about);
      await go("profiles", { ...before, profile: ref });
    };
    notify(`${ref} is now apart from the others.`, "note", h("button.small", { onclick: undo }, "Undo"));
    await show({ ...shown, profile: table.records.refs.find((each) => each !== ref) });
  }

  async function remove(profile) {
    if (!confirm(`Delete the record ${profile.ref}, with the decisions about it?`)) return;
    await send("DELETE", at`profiles/${profile.ref}`, { collection });
    await show();
  }

  function editor(profile) {
    const columns = info?.columns.filter(({ kind }) => !["relation", "neighbour", "ignore"].includes(kind)) ?? [];
    const names = columns.filter(({ source }) => source === columns[0].source).map(({ name }) => name);
    async function save(record) {
      if (profile) {
        await send("PUT", at`profiles/${profile.ref}`, { collection }, record);
        return show({ profile: profile.ref });
      }
      const [{ cluster: made }] = await send("POST", "profiles", { collection }, [record]);
      return show({ profile: made });
    }
    return profileForm(profile, names.length ? names : ["name"], { save, cancel: () => (info ? show({ profile: profile?.ref }) : go("profiles")) });
  }

  function content(parameters, queue) {
    if (parameters.new === "profile") return editor(null);
    if (parameters.q) return found(parameters.q);
    const views = {
      clusters: () => clusters(parameters),
      review: () => reviewing.start(info, parameters.left && parameters, queue()),
      threshold: () => thresholdView(info, (share) => rerun({ min_score: share })),
      columns: () => columnsView(info, (columns) => rerun({ columns })),
    };
    return views[viewOf(parameters)]();
  }

  async function open(parameters) {
    if (parameters.collection !== collection) fill(left);
    [collection, shown, info] = [parameters.collection, parameters, null];
    const isStored = (await latest(stored.refresh(collection))).some(({ key }) => key === collection);
    if (!isStored) {
      if (parameters.new !== "profile") collection = null;
      fill(heading);
      return fill(body, collection ? editor(null) : invitation());
    }
    drawHeading(await latest(get("collection", { collection })));
    const wanted = collection;
    let fetched;
    const queue = () => (fetched ??= get("collection/queue", { collection: wanted }));
    const made = await latest(Promise.resolve(content(parameters, queue)));
    const [scrolled, focused] = [body.querySelector(".picks")?.scrollTop, document.activeElement.dataset.name];
    fill(body, made);
    body.querySelector(".picks")?.scrollTo(0, parameters.profile ? scrolled : 0);
    if (focused) body.querySelector(`[data-name="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
    // Counting takes longest, so the page does not wait for it.
    reporting(async () => {
      const counts = await queue();
      if (wanted === collection) showLeft(counts);
    })();
    return undefined;
  }

  return { element: h(".page", stored.element, main), open };
}
