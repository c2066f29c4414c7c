// A profile's values, to read and to edit.

import { h } from "../dom.js";

/** In each entry the first pair is the value, and the others say when it held and where it came from. */
function valuesOf(profile) {
  const read = (isRelation) => (entry) => {
    const names = Object.keys(entry);
    const name = names.find((key) => !["from", "since", "to", "until", "source"].includes(key)) ?? names[0];
    const { [name]: text, ...provenance } = entry;
    return { name, text, provenance, isRelation };
  };
  return [...profile.attributes.map(read(false)), ...profile.relations.map(read(true))];
}

export function profileFacts(profile) {
  const remark = (provenance) => Object.entries(provenance).map((pair) => ` ${pair.join(" ")}`).join(",");
  const line = ({ name, text, provenance, isRelation }) => [h("dt", name), h("dd", isRelation && "→ ", text, h("span.fine", remark(provenance)))];
  return h("dl.facts", valuesOf(profile).map(line));
}

/** `names` are the attributes that a new profile starts with. `save` takes the record. */
export function profileForm(profile, names, { save, cancel }) {
  const blank = (name = "", isRelation = false) => ({ name, text: "", provenance: {}, isRelation });
  const readers = new Map();
  const rows = h(".stack.tight");

  function add({ name, text, provenance, isRelation }) {
    const [start, end] = ["since" in provenance ? "since" : "from", "until" in provenance ? "until" : "to"];
    const input = (label, value = "") => h("input", { value, placeholder: label, "aria-label": label });
    const labels = isRelation ? ["Relation", "The other profile's id"] : ["Attribute", "Value"];
    const inputs = [input(labels[0], name), input(labels[1], text), input("From", provenance[start]), input("To", provenance[end])];
    const row = h(".value-row", inputs, h("button.remove", { type: "button", "aria-label": "Remove this value", onclick: () => row.remove() }, "×"));
    inputs[1].oninput = () => (inputs[0].required = Boolean(inputs[1].value.trim()));
    readers.set(row, () => {
      const [attribute, value, from, to] = inputs.map((each) => each.value.trim());
      const period = { [start]: from, [end]: to };
      // The value comes first, and again last, since an attribute may itself be called "from" or "to".
      return value && { isRelation, entry: { [attribute]: value, ...provenance, ...period, ...{ [attribute]: value } } };
    });
    rows.append(row);
    return inputs[0];
  }

  function onsubmit(event) {
    event.preventDefault();
    const values = [...rows.children].map((row) => readers.get(row)()).filter(Boolean);
    const entries = (wanted) => values.filter(({ isRelation }) => isRelation === wanted).map(({ entry }) => entry);
    return save({ attributes: entries(false), relations: entries(true) });
  }

  (profile ? valuesOf(profile) : names.map((name) => blank(name))).forEach(add);
  const adder = (label, isRelation) => h("button", { type: "button", onclick: () => add(blank("", isRelation)).focus() }, label);
  return h(
    "form.card.stack",
    { onsubmit },
    h("h2.title", profile ? `Edit ${profile.ref}` : "New record"),
    rows,
    h(".row", h("button.primary", "Save"), h("button", { type: "button", onclick: cancel }, "Cancel"), h(".grow"), adder("Add a value", false), adder("Add a relation", true)),
  );
}
