// A cluster: its records as a table with the differences marked, and as a small graph.

import { chance, grouped, h } from "../dom.js";
import { address } from "../routes.js";
import { scrolling } from "./controls.js";
import { conceptGraph } from "./graph.js";

const DRAWN = 10;
const TIES_OF_A_RECORD = 2;

/** `actions` gives a row's buttons. The rows of `marked` are the ones that the page is about. */
export function clusterTable(collection, { name, records }, { actions, marked = [] } = {}) {
  const plain = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ").trim();
  // The commonest value of each column, unless there is a tie for that.
  const usual = records.header.map((_, column) => {
    const groups = [...grouped(records.rows.map((row) => row[column]).filter(Boolean), plain)].sort((a, b) => b[1].length - a[1].length);
    return groups[0]?.[1].length === groups[1]?.[1].length ? null : groups[0][0];
  });
  const cell = (text, column) => h("td", { title: text, class: text.length <= 12 && "short" }, h("div", text && plain(text) !== usual[column] ? h("mark.differs", text) : text));
  const line = (row, index) => {
    const ref = records.refs[index];
    const link = h("a", { href: address("profiles", { collection, profile: ref }) }, ref);
    return h("tr", { class: marked.includes(ref) && "marked" }, h("th", { scope: "row" }, link, actions && h(".row", actions(ref))), row.map(cell));
  };
  const head = h("tr", h("th", { scope: "col" }, "Record"), records.header.map((header) => h("th", { scope: "col" }, header)));
  return scrolling(".card.sheet", `The records of ${name}, from ${records.refs[0]}`, h("table.records", h("thead", head), h("tbody", records.rows.map(line))));
}

/** Each record with its surest matches. `select` takes a ref. */
export function clusterGraph({ records, ties }, select) {
  const refs = records.refs.slice(0, DRAWN);
  const matches = ties.filter(({ left, right, same }) => same && refs.includes(left) && refs.includes(right)).sort((a, b) => b.probability - a.probability);
  const surest = new Set(refs.flatMap((ref) => matches.filter(({ left, right }) => left === ref || right === ref).slice(0, TIES_OF_A_RECORD)));
  const nodes = refs.map((ref) => ({ iri: ref, label: ref, kind: "named" }));
  const edges = [...surest].map(({ left, right, probability, decided }) => ({ subject: left, object: right, predicate: decided ? "confirmed" : chance(probability) }));
  const caption = `${records.refs.length > DRAWN ? `The first ${DRAWN} records, each` : "Each record"} with its surest matches and their chances.`;
  return [h(".card.graph.small", conceptGraph(nodes, edges, null, select, { hasArrows: false, height: 200 })), h("p.fine", caption)];
}
