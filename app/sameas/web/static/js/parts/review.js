// Deciding the doubtful pairs, one after another, from the keyboard.

import { get, send } from "../api.js";
import { counted, fill, h, percent, reporting } from "../dom.js";
import { empty } from "./empty.js";
import { pairTable, verdict } from "./pair.js";

const MOST_PAIRS = 1000;

/** With `asked` ({left, right}), that pair comes first. `press` takes a key that the user pressed. */
export function review(collection, asked, onChange) {
  const element = h(".stack");
  const [skipped, made] = [new Set(), []];
  const keyOf = ({ left, right }) => JSON.stringify([left.ref, right.ref]);
  let [pair, isBusy] = [null, false];

  async function next(wanted) {
    const queue = wanted
      ? [await get("pair", { collection, left: wanted.left, right: wanted.right })]
      : (await get("review", { collection, limit: Math.min(skipped.size + 1, MOST_PAIRS) })).filter((each) => !skipped.has(keyOf(each)));
    [pair] = queue;
    draw();
  }

  async function decide(same) {
    if (!pair) return;
    made.push(await send("POST", "decisions", { collection }, { left: pair.left.ref, right: pair.right.ref, same }));
    await Promise.all([next(), onChange()]);
  }

  async function skip() {
    if (pair) skipped.add(keyOf(pair));
    await next();
  }

  async function undo() {
    if (!made.length) return;
    await send("DELETE", `decisions/${made.at(-1).number}`, { collection });
    await Promise.all([next(made.pop()), onChange()]);
  }

  const ACTIONS = { y: () => decide(true), n: () => decide(false), s: skip, u: undo };

  /** One at a time, so that a quick second key never decides a pair that has not been seen. */
  async function press(key) {
    if (isBusy || !Object.hasOwn(ACTIONS, key)) return;
    isBusy = true;
    element.ariaBusy = "true";
    try {
      await ACTIONS[key]();
    } finally {
      isBusy = false;
      element.ariaBusy = "false";
    }
  }

  function draw() {
    const button = (label, key, attributes) => h("button", { onclick: () => press(key), ...attributes }, label, h("kbd", key.toUpperCase()));
    const undoing = button("Undo", "u", { disabled: !made.length });
    if (!pair) {
      const advice = "No other pair is in doubt. Search for a profile to see what it was joined with, or add more records.";
      return fill(element, empty("Nothing to review", advice, made.length > 0 && undoing));
    }
    const buttons = h(".row", button("Same", "y", { class: "primary" }), button("Different", "n"), button("Skip", "s"), undoing);
    return fill(
      element,
      h(".row", h("h3", "Are these the same?"), h("span.chip", `${percent(pair.probability)} likely`), h("span.fine.grow", made.length > 0 && `${counted(made.length, "pair")} decided`), buttons),
      verdict(pair),
      pairTable(collection, pair),
    );
  }

  reporting(next)(asked);
  return { element, press };
}
