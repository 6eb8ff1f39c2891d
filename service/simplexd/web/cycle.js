// Finding a cycle in a trace, and drawing it as a ring.

import { shortened } from "./axes.js";
import { card, hint, shape } from "./elements.js";

const MOST_LABELLED = 12;

// The first return to a basis with no move in between, or null. The basis after `first` pivots comes
// again every `length`, until `last` pivots have been made.
export function cycleIn(trace) {
  if (!trace?.start) return null;
  const { steps } = trace;
  const differing = new Set(); // between this basis and the one after the last move
  let seen = new Map([["[]", 0]]);
  for (const [index, { entering, leaving, degenerate, phase }] of steps.entries()) {
    if (!degenerate || leaving === null || phase !== steps[index + 1]?.phase) {
      differing.clear();
      seen = new Map([["[]", index + 1]]);
      continue;
    }
    for (const name of [entering, leaving]) if (!differing.delete(name)) differing.add(name);
    const key = JSON.stringify([...differing].sort());
    if (seen.has(key)) {
      const length = index + 1 - seen.get(key);
      const isNew = (step, at) => at > index && ["entering", "leaving"].some((part) => step[part] !== steps[at - length][part]);
      const way = steps.findIndex(isNew);
      return { first: seen.get(key), length, last: way < 0 ? steps.length : way, isEndless: way < 0 };
    }
    seen.set(key, index + 1);
  }
  return null;
}

// Returns the card, and a function that marks the basis after so many pivots.
export function cycleCard({ first, length, last, isEndless }, { steps }) {
  const angleOf = (place) => (2 * Math.PI * place) / length;
  const at = (place, radius) => [200 + radius * Math.sin(angleOf(place)), 130 - radius * Math.cos(angleOf(place))];
  const places = Array.from({ length }, (_, place) => place);
  const nodes = places.map((place) => shape("circle", { class: "dot", cx: at(place, 85)[0], cy: at(place, 85)[1], r: Math.min(13, 200 / length) }));
  const labelsOf = (place) => {
    const { entering, leaving } = steps[first + place];
    const [[x, y], [nodeX, nodeY]] = [at(place + 0.5, 110), at(place, 85)];
    const side = { x, "text-anchor": Math.abs(x - 200) < 1 ? "middle" : x > 200 ? "start" : "end" };
    return [
      shape("text", { x: nodeX, y: nodeY + 4, "text-anchor": "middle", class: "name" }, String(first + place)),
      shape("text", { ...side, y: y - 2 }, `in: ${shortened(entering, 11)}`),
      shape("text", { ...side, y: y + 11 }, `out: ${shortened(leaving, 11)}`),
    ];
  };
  const figure = shape("svg", { viewBox: "0 0 400 260", role: "img", "aria-label": `A ring of ${length} bases` },
    shape("circle", { class: "walk", cx: 200, cy: 130, r: 85 }),
    places.map((place) => shape("path", {
      class: "arrow", d: "M-6 -6L7 0L-6 6Z", transform: `translate(${at(place + 0.5, 85)}) rotate(${(360 * (place + 0.5)) / length})`,
    })),
    nodes, length <= MOST_LABELLED ? places.flatMap(labelsOf) : []);
  const end = isEndless ? "The rule then chooses as it did before, for ever. Choose a guard against cycles, or another pivot."
    : `Pivot ${last + 1} breaks out of it.`;
  const words = `After ${first + length} pivots the basis is the same as ${first ? `after ${first}` : "at the start"}, and the point has not moved. ${end}`;
  const mark = (done) => nodes.forEach((node, place) => node.classList.toggle("current", done >= first && done <= last && (done - first) % length === place));
  return { card: card("cycle", `A cycle of ${length} pivots`, figure, hint(words)), mark };
}
