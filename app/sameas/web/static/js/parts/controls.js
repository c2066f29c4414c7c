// Small controls that several pages have.

import { counted, h, number, percent, withCode } from "../dom.js";

/** `options` are [value, text]. */
export function choice(label, options, chosen, change, { isLabelled = true, disabled = false } = {}) {
  const listed = options.map(([value, text]) => h("option", { value: String(value), selected: String(value) === String(chosen ?? "") }, text));
  const select = h("select", { "aria-label": label, "data-name": label, disabled, onchange: () => change(select.value) }, listed);
  return isLabelled ? h("label.field", h("span", label), select) : select;
}

/** A list of things to do, which shows its label and not what was last chosen. `options` are [text, action]. */
export function menu(label, options, { primary = false } = {}) {
  const onchange = () => {
    const [, action] = options[select.value];
    select.value = "";
    return action();
  };
  const listed = options.map(([text], index) => h("option", { value: index }, text));
  const select = h("select.menu", { "aria-label": label, "data-name": label, class: primary && "primary", onchange }, h("option", { value: "", hidden: true }, label), listed);
  return select;
}

/** `moved` is called while it moves, and `change` when it is let go. */
export function slider(label, share, { change, moved, min = 0, max = 100 }) {
  const shown = h("output", percent(share));
  const value = () => input.valueAsNumber / 100;
  const oninput = () => {
    shown.textContent = percent(value());
    return moved?.(value());
  };
  const input = h("input", { type: "range", min, max, value: Math.round(100 * share), "aria-label": label, "data-name": label, oninput, onchange: () => change?.(value()) });
  return h("label.field.slider", h("span", label), input, shown);
}

export function pager(offset, size, total, turn) {
  if (total <= size && !offset) return null;
  const button = (label, to, disabled) => h("button.small", { disabled, "data-name": label, onclick: () => turn(to) }, label);
  const last = Math.min(offset + size, total);
  return h(".row", button("Previous", Math.max(offset - size, 0), !offset), h("span.fine", `${number(offset + 1)}–${number(last)} of ${number(total)}`), button("Next", last, last === total));
}

/** `items` are {label, href, isCurrent}. */
export function tabs(label, items) {
  return h("nav.tabs", { "aria-label": label }, items.map(({ label: text, href, isCurrent }) => h("a", { href, "aria-current": isCurrent && "page" }, text)));
}

/** What was skipped or guessed at. */
export function notes(messages, open = false) {
  if (!messages.length) return null;
  return h("details.notes", { open }, h("summary", `${counted(messages.length, "note")} on what was read`), h("ul", messages.map((each) => h("li", withCode(each)))));
}

export function keyButton(label, key, press, attributes = {}) {
  return h("button", { onclick: () => press(key), "data-name": label, "aria-keyshortcuts": key, ...attributes }, label, h("kbd", { "aria-hidden": "true" }, key.toUpperCase()));
}

/** A box that may scroll, and so must be reachable by keyboard. */
export function scrolling(selector, label, ...children) {
  return h(selector, { tabindex: 0, role: "region", "aria-label": label }, children);
}
