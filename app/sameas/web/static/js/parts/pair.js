// Two profiles side by side, with what each column says for or against their being one thing.

import { chance, counted, h, percent } from "../dom.js";
import { address } from "../routes.js";
import { scrolling } from "./controls.js";

const STRENGTHS = [[0.5, ""], [2, "slightly"], [4, "clearly"], [Infinity, "strongly"]];

export function profileLink(collection, profile) {
  return h("a", { href: address("profiles", { collection, profile: profile.ref }) }, profile.name || profile.ref);
}

/** `columns` are the collection's, so that a field stands under the user's own headers. */
export function pairTable(collection, pair, columns) {
  const largest = Math.max(1, ...pair.contributions.map(({ score }) => Math.abs(score)));
  const sources = [pair.left.source, pair.right.source];
  const headers = (field) => [...new Set(columns.filter((each) => each.field === field && sources.includes(each.source)).map(({ name }) => name))].join(" / ");
  const side = (profile) => h("th", { scope: "col" }, profileLink(collection, profile), h(".fine", profile.ref));
  const values = (listed) => h("td", listed.length ? listed.map((value) => h("div", value)) : h("span.muted", "–"));
  const line = ({ field, left, right, agreement, score }) => {
    const label = field === "(other profiles)" ? "The other records" : headers(field) || field;
    const shared = field === "neighbours" && agreement !== "missing" && h(".fine", agreement);
    return h("tr", { class: agreement === "different" && "against" }, h("th", { scope: "row" }, label), values(left), values(right), h("td", evidence(score, agreement, largest), shared));
  };
  const head = h("thead", h("tr", h("th", { scope: "col" }, "Column"), side(pair.left), side(pair.right), h("th", { scope: "col" }, "Evidence")));
  return scrolling(".card.sheet", "The two records", h("table.pair", head, h("tbody", pair.contributions.map(line))));
}

function evidence(score, agreement, largest) {
  const bar = h(".bar", { style: { width: percent((0.95 * Math.abs(score)) / largest) } });
  const [, strength] = STRENGTHS.find(([most]) => Math.abs(score) < most);
  const words = agreement === "missing" || !strength ? "" : `${strength} ${score > 0 ? "for" : "against"}`;
  return h(".evidence", { title: agreement }, h(".against", score < 0 && bar), h("div", score > 0 && bar), h("span.fine", words));
}

/** Whether the pair's own chance says one thing, and its clusters another. */
export function isOverruled(pair, minScore) {
  return !pair.cfm && pair.probability > minScore !== pair.same;
}

export function verdict(pair, minScore) {
  const state = pair.same ? "For now they are one thing" : "For now they are different";
  if (!isOverruled(pair, minScore)) return h("p.muted", `${state}, because ${pair.reason.replace("the score is", "their chance is")}.`);
  return h("p", `Taken alone, their chance of being the same is ${chance(pair.probability)}. ${state} all the same, because ${pair.reason}. Their clusters are below.`);
}

export function details(pair) {
  const bits = (value) => `${value > 0 ? "+" : ""}${value.toFixed(1)}`.replace("-", "−");
  const lines = pair.contributions.filter(({ agreement }) => agreement !== "missing").map(({ field, agreement, score }) => [h("dt", field), h("dd", `${bits(score)} (${agreement})`)]);
  const sum = `The evidence adds up to ${pair.simsc.toFixed(1)} bits, and even odds are at ${pair.threshold.toFixed(1)}. One bit doubles the odds. ${counted(pair.rejsc, "key field differs", "key fields differ")}.`;
  return h("details.notes", h("summary", "Details, in bits"), h("p", sum), h("dl.facts", lines));
}
