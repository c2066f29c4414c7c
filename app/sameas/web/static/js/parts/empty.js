// What a page says while it has nothing to show, and the ways to give it a file.

import { h, reporting, withCode } from "../dom.js";

export function empty(title, advice, ...actions) {
  return h(".card.stack.empty", h("h1", title), h("p", withCode(advice)), actions.some(Boolean) && h(".row", actions));
}

export function dropZone(title, advice, ...actions) {
  const zone = empty(title, advice, ...actions);
  zone.classList.add("drop");
  return zone;
}

export function fileButton(label, take, { multiple = false, primary = true } = {}) {
  const onchange = () => {
    const files = [...input.files];
    input.value = ""; // So that the same file can be chosen again.
    return files.length && take(files);
  };
  const input = h("input", { type: "file", hidden: true, multiple, onchange });
  return [h("button", { type: "button", class: primary && "primary", onclick: () => input.click() }, label), input];
}

export function acceptDrops(element, take) {
  element.ondragover = (event) => element.classList.toggle("dragging", event.dataTransfer.types.includes("Files"));
  element.ondragleave = () => element.classList.remove("dragging");
  element.ondrop = reporting((event) => {
    element.classList.remove("dragging");
    event.preventDefault();
    event.stopPropagation(); // One zone may lie in another.
    return event.dataTransfer.files.length && take([...event.dataTransfer.files]);
  });
  return element;
}
