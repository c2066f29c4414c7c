// A histogram of the pairs' chances, with a threshold that shows its effect before it is applied.

import { get } from "../api.js";
import { chance, counted, fill, h, latestOnly, number, percent, svg } from "../dom.js";
import { address } from "../routes.js";
import { slider } from "./controls.js";

const [WIDTH, HEIGHT, TOP, BOTTOM] = [800, 220, 18, 24];
const [LOWEST, HIGHEST, STEPS_IN_A_BAR] = [5, 99, 5];

/** `apply` takes the new least chance. */
export async function thresholdView({ name: collection, min_score: now }, apply) {
  const { matches, others } = await get("collection/histogram", { collection });
  const sum = (counts, from, to) => counts.slice(Math.round(100 * from), Math.round(100 * to)).reduce((total, each) => total + each, 0);
  const [chart, effect, examples, latest] = [h(".card.histogram"), h("p", { "aria-live": "polite" }), h(".stack.tight"), latestOnly()];
  let wanted = now;
  const button = h("button.primary", { onclick: () => apply(wanted) }, "Apply");

  function moved(share) {
    wanted = share;
    button.disabled = wanted === now;
    fill(chart, drawn(matches, others, now, wanted, sum));
    const [all, lost, gained] = [sum(matches, 0, 1), sum(matches, now, wanted), sum(others, wanted, now)];
    const change = wanted > now ? `${counted(lost, "of these matches", "of these matches")} would be undone` : `up to ${counted(gained, "more pair")} would match`;
    fill(effect, `${counted(all, "pair matches", "pairs match")} now, at ${percent(now)}. `, wanted !== now && h("strong", `At ${percent(wanted)}, ${change}.`));
  }

  async function change(share) {
    const pairs = share === now ? await latest(Promise.resolve([])) : await latest(get("collection/changing", { collection, min_score: share }));
    const line = ({ left, right, left_name: one, right_name: other, probability }) =>
      h("li.row", h("a.grow", { href: address("profiles", { collection, view: "review", left, right }) }, `${one} and ${other}`), h("span.fine", chance(probability)));
    fill(examples, pairs.length > 0 && [h("h2", share > now ? "Some that would part" : "Some that would match"), h("ul.card.lines", pairs.map(line))]);
  }

  moved(now);
  const legend = h(".row.legend.fine", h("span.match", "Matches"), h("span.other", "Not matches"), h("span.changing", "Would change"), h("span.plain", "Heights grow with the square root."));
  const advice = h("p.fine", "A higher threshold makes fewer wrong merges, and misses more duplicates. A match must also fit the rest of its cluster. Your decisions stay.");
  return [chart, legend, h(".row", slider("A match needs a chance of", now, { moved, change, min: LOWEST, max: HIGHEST }), button), effect, advice, examples];
}

function drawn(matches, others, now, wanted, sum) {
  const bars = Array.from({ length: 100 / STEPS_IN_A_BAR - 1 }, (_, index) => {
    const [from, to] = [index + 1, index + 2].map((step) => (step * STEPS_IN_A_BAR) / 100);
    const [lost, gained] = [sum(matches, Math.max(from, now), Math.min(to, wanted)), sum(others, Math.max(from, wanted), Math.min(to, now))];
    return { from, parts: { match: sum(matches, from, to) - lost, changing: lost + gained, other: sum(others, from, to) - gained }, total: sum(matches, from, to) + sum(others, from, to) };
  });
  const [most, floor] = [Math.max(1, ...bars.map(({ total }) => total)), HEIGHT - BOTTOM];
  const x = (share) => 20 + ((WIDTH - 40) * (share - LOWEST / 100)) / (1 - LOWEST / 100);
  const width = x(STEPS_IN_A_BAR / 100) - x(0);
  const bar = ({ from, parts, total }) => {
    let y = floor;
    const pieces = Object.entries(parts).map(([kind, count]) => {
      const height = total && ((floor - TOP) * Math.sqrt(total / most) * count) / total;
      return svg(`rect.${kind}`, { x: x(from) + 1, y: (y -= height), width: width - 2, height });
    });
    return [pieces, total > 0 && svg("text", { x: x(from) + width / 2, y: y - 5 }, total < 1e4 ? number(total) : `${Math.round(total / 1e3)}k`)];
  };
  const ticks = [0.05, 0.25, 0.5, 0.75, 1].map((share) => svg("text", { x: x(share), y: HEIGHT - 6 }, percent(share)));
  const lines = [svg("line", { x1: x(0.05), x2: x(1), y1: floor, y2: floor }), svg("line.threshold", { x1: x(wanted), x2: x(wanted), y1: 0, y2: floor })];
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "How many pairs have each chance" }, bars.map(bar), lines, ticks);
}
