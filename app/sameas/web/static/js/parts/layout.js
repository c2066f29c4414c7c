// Placing boxes so that joined ones are near and none overlap. The same graph always gets the same picture.

const [ATTEMPTS, ROUNDS, SETTLING_ROUNDS] = [12, 300, 60];
const [SLACK, GAP, REPULSION] = [26, 8, 7000];

/** Sets x and y of each box ({width, height}). A tie is two boxes. Of several attempts, the least tangled is kept. */
export function layOut(boxes, ties) {
  const random = seeded();
  let best = { crossings: Infinity };
  for (let attempt = 0; attempt < ATTEMPTS && best.crossings > 0; attempt++) {
    for (const box of boxes) Object.assign(box, { x: 600 * (random() - 0.5), y: 600 * (random() - 0.5) });
    relax(boxes, ties);
    let crossings = 0;
    eachPair(ties, (one, other) => (crossings += straddles(one, other) && straddles(other, one)));
    if (crossings < best.crossings) best = { crossings, places: boxes.map(({ x, y }) => ({ x, y })) };
  }
  boxes.forEach((box, index) => Object.assign(box, best.places[index]));
}

function seeded(state = 1) {
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** Repulsion untangles the graph while there is room, and a growing pull to the middle then packs it. */
function relax(boxes, ties) {
  for (let round = 0; round < ROUNDS; round++) {
    const done = round / ROUNDS;
    eachPair(boxes, (a, b) => push(a, b, (1 - done) * Math.min(25, REPULSION / distance(a, b) ** 2)));
    for (const [a, b] of ties) push(a, b, 0.3 * (restingLength(a, b) - distance(a, b)));
    const pull = 0.05 * done * (1 - done) ** 1.5;
    for (const box of boxes) Object.assign(box, { x: box.x * (1 - pull), y: box.y * (1 - 1.2 * pull) });
    if (done > 0.5) eachPair(boxes, separate);
  }
  for (let round = 0; round < SETTLING_ROUNDS; round++) eachPair(boxes, separate);
}

function eachPair(items, visit) {
  for (let first = 0; first < items.length; first++) {
    for (let second = first + 1; second < items.length; second++) visit(items[first], items[second]);
  }
}

/** Whether the second tie's ends lie on different sides of the first. */
function straddles([a, b], [c, d]) {
  const side = (point) => (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
  return side(c) * side(d) < 0;
}

function distance(a, b) {
  return Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2) || 1;
}

/** How far apart the two would touch in their present direction, and a little more. */
function restingLength(a, b) {
  const touching = Math.min((a.width + b.width) / Math.abs(b.x - a.x), (a.height + b.height) / Math.abs(b.y - a.y));
  return Math.min((touching / 2) * distance(a, b), a.width + b.width) + SLACK;
}

function push(a, b, by) {
  const share = by / distance(a, b);
  shift(a, b, (b.x - a.x) * share, (b.y - a.y) * share);
}

function separate(a, b) {
  const acrossX = (a.width + b.width) / 2 + GAP - Math.abs(b.x - a.x);
  const acrossY = (a.height + b.height) / 2 + GAP - Math.abs(b.y - a.y);
  if (acrossX <= 0 || acrossY <= 0) return;
  if (acrossX < acrossY) shift(a, b, (b.x < a.x ? -acrossX : acrossX) / 2, 0);
  else shift(a, b, 0, (b.y < a.y ? -acrossY : acrossY) / 2);
}

function shift(a, b, x, y) {
  a.x -= x;
  a.y -= y;
  b.x += x;
  b.y += y;
}
