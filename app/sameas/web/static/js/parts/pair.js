// Two profiles side by side, with a chart of what each attribute says for or against their being one thing.

import { h, percent } from "../dom.js";
import { address } from "../routes.js";

export function profileLink(collection, profile) {
  return h("a", { href: address("profiles", { collection, profile: profile.ref }) }, profile.name || profile.ref);
}

export function pairTable(collection, pair) {
  const largest = Math.max(1, ...pair.contributions.map(({ score }) => Math.abs(score)));
  const side = (profile) => h("th", profileLink(collection, profile), h(".fine", profile.ref));
  const values = (listed) => h("td", listed.length ? listed.map((value) => h("div", value)) : h("span.muted", "–"));
  const line = ({ field, left, right, agreement, score }) =>
    h("tr", { class: agreement === "different" && "against" }, h("th", field), values(left), values(right), h("td", evidence(score, agreement, largest)));
  const scale = h("th", "Evidence", h(".evidence.fine", h("span", { style: { textAlign: "right" } }, "against\u00a0"), h("span", "\u00a0for"), h("span", "bits")));
  const head = h("thead", h("tr", h("th"), side(pair.left), side(pair.right), scale));
  return h(".card.sheet", h("table.pair", head, h("tbody", pair.contributions.map(line))));
}

function evidence(score, agreement, largest) {
  const bar = h(".bar", { style: { width: percent((0.95 * Math.abs(score)) / largest) } });
  const figure = agreement === "missing" ? "" : `${score > 0 ? "+" : ""}${score.toFixed(1)}`.replace("-", "−");
  return h(".evidence", { title: agreement }, h(".against", score < 0 && bar), h("div", score > 0 && bar), h("span", figure));
}

export function verdict(pair) {
  const state = pair.same ? "For now they are one thing" : "For now they are different";
  const figures = `The evidence adds up to ${pair.simsc.toFixed(1)} bits, and the threshold is ${pair.threshold.toFixed(1)}.`;
  return h("p.muted", `${state}, because ${pair.reason}. ${figures}`);
}
