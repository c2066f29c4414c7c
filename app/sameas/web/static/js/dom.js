// Building elements. Children that are not nodes become text, so users' text is never read as HTML.

const SVG = "http://www.w3.org/2000/svg";

/** An element such as h("a.chip", {href, onclick}, "text"). The attributes may be left out. */
export function h(selector, ...rest) {
  return built((tag) => document.createElement(tag || "div"), selector, rest);
}

export function svg(selector, ...rest) {
  return built((tag) => document.createElementNS(SVG, tag), selector, rest);
}

function built(create, selector, rest) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), reporting(value));
    else if (name === "style") Object.assign(element.style, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.classList.add(...classes);
  return fill(element, rest);
}

/** Replace the children. Those that are false, null or empty are left out. */
export function fill(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) if (child || child === 0) fragment.append(child);
  element.replaceChildren(fragment);
  return element;
}

/** The handler, with its failures shown to the user. */
export function reporting(handler) {
  return async (...given) => {
    try {
      await handler(...given);
    } catch (error) {
      if (error.name !== "AbortError") notify(error.message, "error");
    }
  };
}

export function notify(message, kind = "note", ...actions) {
  const close = h("button.small", { onclick: () => notice.remove() }, "Close");
  const notice = h(`.notice.${kind}`, { role: kind === "error" ? "alert" : "status" }, h(".grow", withCode(message)), actions, close);
  for (const action of actions) action.addEventListener("click", () => notice.remove());
  if (kind === "error") clearErrors();
  else setTimeout(() => notice.remove(), 8000);
  document.getElementById("notices").append(notice);
}

export function clearErrors() {
  document.querySelectorAll(".notice.error").forEach((notice) => notice.remove());
}

/** Messages put commands in backticks. */
export function withCode(text) {
  return text.split("`").map((part, index) => (index % 2 ? h("code", part) : part));
}

/** Attributes that make any element work as a button. */
export function pressable(action) {
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return undefined;
    event.preventDefault();
    return action(event);
  };
  return { tabindex: 0, onclick: action, onkeydown };
}

/** A function that passes a promise's result on only if it has not been given a later promise meanwhile. */
export function latestOnly() {
  let latest;
  return async (promise) => {
    latest = promise;
    const result = await promise;
    if (latest !== promise) throw new DOMException("A later request took its place.", "AbortError");
    return result;
  };
}

export function counted(number, singular, plural = `${singular}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? singular : plural}`;
}

export function percent(share) {
  return `${Math.round(100 * share)}%`;
}

/** Only what is certain is 0% or 100%. */
export function chance(share) {
  return share > 0 && share < 0.005 ? "under 1%" : share >= 0.995 && share < 1 ? "over 99%" : percent(share);
}

export function number(value) {
  return value.toLocaleString("en");
}

/** Draw again, and give the focus back to the control with the same `data-name`. */
export function keepingFocus(element, draw) {
  const name = element.contains(document.activeElement) && document.activeElement.dataset.name;
  draw();
  if (name) element.querySelector(`[data-name="${CSS.escape(name)}"]`)?.focus({ preventScroll: true });
}

/** Single keys, while the element is shown and the user is not typing. One action runs at a time, so that a quick
 * second key never decides what has not been seen. Gives a function that presses a key. */
export function shortcuts(element, actionOf) {
  const press = async (key) => {
    const action = element.ariaBusy !== "true" && actionOf(key);
    if (!action) return;
    element.ariaBusy = "true";
    try {
      await action();
    } finally {
      element.ariaBusy = "false";
    }
  };
  const onkeydown = (event) => {
    const isTyping = event.target.matches("textarea, select, input:not([type=checkbox], [type=range])");
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.repeat);
    return element.isConnected && isPlain && !isTyping && press(event.key.toLowerCase());
  };
  document.addEventListener("keydown", reporting(onkeydown));
  return press;
}

export function joined(items, separator) {
  return items.flatMap((item, index) => (index ? [separator, item] : [item]));
}

export function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}
