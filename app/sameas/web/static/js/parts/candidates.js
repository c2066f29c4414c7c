// The panel that says why a mention or a cell has its link, and lets a person decide it.

import { get } from "../api.js";
import { chance, fill, h, latestOnly, percent } from "../dom.js";
import { entityLink } from "../routes.js";

const DOUBTFUL_BELOW = 0.7;
const TYPING_PAUSE = 200;
const STATES = { linked: "Linked", doubtful: "Doubtful", decided: "Your decision", unlinked: "Not linked" };

export function stateOf(link) {
  if (link.state) return link.state;
  if (link.confirmed) return "decided";
  if (!link.entity) return "unlinked";
  return link.score < DOUBTFUL_BELOW ? "doubtful" : "linked";
}

export function legend() {
  return h(".row.legend.fine", Object.entries(STATES).map(([state, label]) => h(`span.${state}`, label)));
}

/** Its candidates, with the entity that it is linked to among them. */
export function choicesOf(link) {
  const isListed = !link.entity || link.candidates.some(({ entity }) => entity === link.entity);
  return isListed ? link.candidates : [{ entity: link.entity, name: link.name, description: link.description }, ...link.candidates];
}

/** `decide` takes an IRI, or null for no entity. `describe` may say more of one, and `hasKeys` numbers them. */
export function candidatesPanel(kb, link, { decide, forget, describe, option, hasKeys = false }) {
  const card = (candidate, key) => candidateCard(kb, link, { ...candidate, description: describe?.(candidate.entity) ?? candidate.description }, decide, key);
  const isNone = link.confirmed && !link.entity;
  const hint = (key) => hasKeys && h("kbd", { "aria-hidden": "true" }, key);
  return [
    h("h2.title", `“${link.text}”`),
    !link.entity && h("p.muted", isNone ? `You decided that this is not in ${kb}.` : "Not linked: nothing fits well enough."),
    option,
    choicesOf(link).map((candidate, index) => card(candidate, hint(index + 1))),
    search(kb, (candidate) => card(candidate)),
    h(
      ".row",
      !isNone && h("button", { onclick: () => decide(null) }, "None of these", hint("N")),
      link.confirmed && h("button", { onclick: forget }, "Undo my decision"),
    ),
    h("p.fine", "A decision is kept through reruns and reloads."),
  ];
}

function candidateCard(kb, link, candidate, decide, key) {
  const isChosen = candidate.entity === link.entity;
  const reasons = [...(candidate.paths ?? []).map(path), ...(candidate.reasons ?? [])];
  const parts = Object.entries(candidate.parts ?? {}).map(([name, value]) => `${name} ${value}`);
  const choose = h("button.small", { onclick: () => decide(candidate.entity) }, isChosen ? "Confirm" : "Choose", key);
  return h(
    "div.candidate.stack.tight",
    { class: isChosen && `chosen ${stateOf(link)}` },
    h(
      ".row",
      h(".grow", entityLink(kb, candidate.entity, candidate.name)),
      isChosen && h("span.badge", STATES[stateOf(link)]),
      !(isChosen && link.confirmed) && choose,
    ),
    h(".fine", candidate.description || candidate.entity),
    candidate.score != null && meter(candidate.score, parts.join(", ")),
    reasons.length > 0 && h("ul.reasons", reasons.map((reason) => h("li", reason))),
  );
}

function meter(score, title) {
  return h(".row", { title }, h(".meter.grow", h("div", { style: { width: percent(score) } })), h("span.fine", chance(score)));
}

/** Such as: Paris –located in→ Texas ←located in– Dallas. */
function path(words) {
  return words.split(/( –[^→←]+→ | ←[^→←]+?– )/).map((part, index) => (index % 2 ? h("span.step", part) : part));
}

function search(kb, card) {
  const [results, latest] = [h(".stack"), latestOnly()];
  const find = async (q) => {
    await new Promise((resume) => setTimeout(resume, TYPING_PAUSE));
    return q && q === input.value.trim() ? get("entities", { kb, q, limit: 8 }) : null;
  };
  const oninput = async () => {
    const found = await latest(find(input.value.trim()));
    const cards = found?.map(({ iri, name, description }) => card({ entity: iri, name, description }));
    fill(results, cards, found?.length === 0 && h("p.muted", `No name in ${kb} is like that.`));
  };
  const input = h("input", { type: "search", placeholder: "Search for another entity", "aria-label": "Search for another entity", oninput });
  return [input, results];
}
