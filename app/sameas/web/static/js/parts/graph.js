// A picture of concepts and the relations between them.

import { grouped, pressable, svg } from "../dom.js";
import { layOut } from "./layout.js";

const LONGEST_LABEL = 28;
const [HEIGHT, MARGIN] = [28, 24];
const ruler = document.createElement("canvas").getContext("2d");
const SMALLEST_WIDTH = 680;

export function conceptGraph(concepts, relations, selected, select, { hasArrows = true, height = 460 } = {}) {
  const nodes = new Map(concepts.map((concept) => [concept.iri, nodeOf(concept)]));
  const between = relations.filter(({ subject, object }) => subject !== object && nodes.has(subject) && nodes.has(object));
  const edges = [...grouped(between, ({ subject, object }) => [subject, object].sort().join(" ")).values()].map(([first, ...more]) => ({
    from: nodes.get(first.subject),
    to: nodes.get(first.object),
    caption: captionOf(shortened(first.predicate) + (more.length ? ` +${more.length}` : "")),
  }));
  // An edge's caption is a box of its own, so that nothing comes to lie on it.
  const boxes = [...nodes.values(), ...edges.map(({ caption }) => caption)];
  layOut(boxes, edges.flatMap(({ from, caption, to }) => [[from, caption], [caption, to]]));

  const box = ({ concept, label, x, y, width }) =>
    svg(
      `g.concept.${concept.kind}`,
      { ...pressable(() => select(concept.iri)), role: "button", "aria-label": concept.label, class: concept === selected && "selected" },
      svg("rect", { x: x - width / 2, y: y - HEIGHT / 2, width, height: HEIGHT, rx: HEIGHT / 2 }),
      svg("text", { x, y }, label),
    );
  const head = svg("marker", { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, orient: "auto" }, svg("path", { d: "M0 0L8 4L0 8z" }));
  const drawn = edges.map((edge) => arrow(edge, hasArrows));
  return svg("svg", { viewBox: viewOf(boxes, { width: SMALLEST_WIDTH, height }), role: "group", "aria-label": "Graph" }, head, drawn.map(([line]) => line), drawn.map(([, label]) => label), [...nodes.values()].map(box));
}

function shortened(text) {
  const letters = Array.from(text);
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : text;
}

function widthOf(text, size) {
  ruler.font = `${size}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

function nodeOf(concept) {
  const label = shortened(concept.label);
  return { concept, label, width: widthOf(label, 14) + 24, height: HEIGHT };
}

function captionOf(label) {
  return { label, width: widthOf(label, 11.5), height: 12 };
}

function arrow({ from, caption, to }, hasHead) {
  const points = (caption.label ? [border(from, caption), caption, border(to, caption)] : [border(from, to), border(to, from)]).map(({ x, y }) => `${x},${y}`).join(" ");
  return [svg("polyline", { points, "marker-end": hasHead && "url(#arrow)" }), svg("text.predicate", { x: caption.x, y: caption.y }, caption.label)];
}

/** Where the line towards the other node leaves this one's box. */
function border(node, other) {
  const [x, y] = [other.x - node.x, other.y - node.y];
  const share = Math.min(node.width / 2 / Math.abs(x), node.height / 2 / Math.abs(y));
  return { x: node.x + x * share, y: node.y + y * share };
}

function viewOf(nodes, smallest) {
  const span = (axis, size) => {
    const low = Math.min(...nodes.map((node) => node[axis] - node[size] / 2)) - MARGIN;
    const high = Math.max(...nodes.map((node) => node[axis] + node[size] / 2)) + MARGIN;
    const length = Math.max(high - low, smallest[size]);
    return [(low + high - length) / 2, length];
  };
  const [[x, width], [y, height]] = [span("x", "width"), span("y", "height")];
  return `${x} ${y} ${width} ${height}`;
}
