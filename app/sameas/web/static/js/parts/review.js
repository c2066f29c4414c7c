// Deciding the doubtful pairs, one after another, from the keyboard.

import { get, send } from "../api.js";
import { chance, counted, fill, h, keepingFocus, number, reporting, shortcuts } from "../dom.js";
import { clusterTable } from "./cluster.js";
import { keyButton } from "./controls.js";
import { empty } from "./empty.js";
import { details, isOverruled, pairTable, verdict } from "./pair.js";

const [AHEAD, MOST_PAIRS] = [20, 1000];
const MEMBERS = 8;

/** `onChange` is called after each decision. */
export function review(onChange) {
  const element = h(".stack");
  let [info, skipped, made] = [null, new Set(), []];
  let [pair, clusters, queue, requests] = [null, [], null, 0];
  const collection = () => info.name;
  const keyOf = (refs) => JSON.stringify(refs);
  const waiting = () => queue.pairs.find((refs) => !skipped.has(keyOf(refs)));

  /** With `asked` ({left, right}), that pair comes first. `fetched` is a promise of the queue. */
  async function start(about, asked, fetched) {
    if (about.name !== info?.name) [skipped, made] = [new Set(), []];
    [info, requests] = [about, requests + 1];
    queue = await fetched;
    await next(asked);
    return element;
  }

  async function next(wanted) {
    if (!wanted && !waiting() && queue.total > queue.pairs.length) await refill();
    const [left, right] = wanted ? [wanted.left, wanted.right] : (waiting() ?? []);
    const clusterOf = (ref) => get("cluster", { collection: collection(), of: ref, limit: MEMBERS });
    [pair, ...clusters] = left ? await Promise.all([get("pair", { collection: collection(), left, right }), clusterOf(left), clusterOf(right)]) : [null];
    keepingFocus(element, draw);
  }

  /** An answer that a later decision has overtaken is dropped. */
  async function refill() {
    const own = ++requests;
    const fresh = await get("collection/queue", { collection: collection(), limit: Math.min(skipped.size + AHEAD, MOST_PAIRS) });
    if (own !== requests) return;
    queue = fresh;
    await onChange(queue);
  }

  async function decide(same) {
    requests += 1;
    made.push(await send("POST", "decisions", { collection: collection() }, { left: pair.left.ref, right: pair.right.ref, same }));
    // A new queue takes longest. Pairs of other clusters are as they were, so one of those need not wait for it.
    const touched = new Set(clusters.flatMap(({ records }) => records.refs));
    const pairs = queue.pairs.filter((refs) => !refs.some((ref) => touched.has(ref)));
    queue = { pairs, total: queue.total - 1 };
    if (!waiting() || clusters.some(({ size }) => size > MEMBERS)) return refill().then(() => next());
    await next();
    return void reporting(refill)();
  }

  async function undo() {
    await send("DELETE", `decisions/${made.at(-1).number}`, { collection: collection() });
    await refill();
    await next(made.pop());
  }

  function skip() {
    skipped.add(keyOf([pair.left.ref, pair.right.ref]));
    return next();
  }

  const press = shortcuts(element, (key) => (key === "u" ? made.length > 0 && undo : pair && { y: () => decide(true), n: () => decide(false), s: skip }[key]));

  function draw() {
    const undoing = keyButton("Undo", "u", press, { disabled: !made.length });
    if (!pair) {
      const advice = queue.total ? `You skipped the ${counted(queue.total, "pair")} still in doubt.` : "No pair is in doubt. You can download the result, or look through the clusters.";
      return fill(element, empty("Nothing to review", advice, made.length > 0 && undoing));
    }
    const buttons = h(".row", keyButton("Same", "y", press, { class: "primary" }), keyButton("Different", "n", press), keyButton("Skip", "s", press), undoing);
    const overruled = isOverruled(pair, info.min_score);
    const progress = [`${number(queue.total)} left`, made.length > 0 && `${number(made.length)} decided`].filter(Boolean).join(" · ");
    const question = h(".row", { "aria-live": "polite" }, h("h2.title", "Are these the same?"), !overruled && !pair.cfm && h("span.chip", `${chance(pair.probability)} likely`), h("span.fine", progress));
    return fill(element, h(".row.heading", question, buttons), verdict(pair, info.min_score), pairTable(collection(), pair, info.columns), theirClusters(overruled), details(pair));
  }

  function theirClusters(overruled) {
    const shown = pair.same ? clusters.slice(0, 1) : clusters;
    if (!overruled && shown.every(({ size }) => size <= (pair.same ? 2 : 1))) return null;
    const marked = [pair.left.ref, pair.right.ref];
    const one = (cluster) => [h("h2", `${pair.same ? "Their cluster" : `The cluster of ${cluster.records.refs[0]}`}: ${counted(cluster.size, "record")}`), clusterTable(collection(), cluster, { marked })];
    return h(".stack.tight.explaining", shown.map(one));
  }

  return { start };
}
