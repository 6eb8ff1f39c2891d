// A model in two variables: its feasible region, the objective's direction and the pivots' path.

import { frame, padded, shortened } from "./axes.js";
import { card, hint, shape } from "./elements.js";
import { entryOf } from "./model.js";

// Every finite side of a row or a variable, as { normal, limit } with normal · point <= limit.
function halfPlanes(model, conflict) {
  const lines = [
    ...model.bounds.map(([lower, upper], column) =>
      ({ name: model.variables[column], terms: [[column, 1]], lower, upper, isBound: true })),
    ...model.rows,
  ];
  return lines.flatMap(({ name, terms, lower, upper, isBound }) => {
    const normal = [0, 1].map((column) => terms.find((term) => term[0] === column)?.[1] ?? 0);
    const blamed = conflict?.[isBound ? "variables" : "constraints"][name];
    return [["lower", lower, -1], ["upper", upper, 1]]
      .filter(([, limit]) => limit !== null)
      .map(([side, limit, sign]) => ({
        name, isBound, normal: normal.map((part) => sign * part), limit: sign * limit,
        isBlamed: blamed === side || blamed === "both",
      }));
  });
}

function excess({ normal, limit }, point) {
  const terms = [normal[0] * point[0], normal[1] * point[1], -limit];
  const total = terms[0] + terms[1] + terms[2];
  return Math.abs(total) <= 1e-9 * terms.reduce((sum, term) => sum + Math.abs(term), 0) ? 0 : total;
}

function crossing(first, second) {
  const determinant = first.normal[0] * second.normal[1] - first.normal[1] * second.normal[0];
  return [
    (first.limit * second.normal[1] - second.limit * first.normal[1]) / determinant,
    (first.normal[0] * second.limit - second.normal[0] * first.limit) / determinant,
  ];
}

// Sutherland and Hodgman's clipping of a convex polygon by one half-plane.
function clipped(polygon, plane) {
  return polygon.flatMap((point, index) => {
    const next = polygon[(index + 1) % polygon.length];
    const [here, there] = [excess(plane, point), excess(plane, next)];
    const cut = point.map((part, axis) => part + ((next[axis] - part) * here) / (here - there));
    return [...(here <= 0 ? [point] : []), ...(here * there < 0 ? [cut] : [])];
  });
}

// The point at each tableau. Nonbasic variables rest at a bound, which only a step can change.
function walkOf(model, trace) {
  const resting = model.bounds.map(([lower, upper]) => lower ?? upper ?? 0);
  const pointAt = (state) => resting.map((rest, column) => state.values[state.basic.indexOf(state.columns[column])] ?? rest);
  const walk = [pointAt(trace.start)];
  let before = trace.start;
  for (const step of trace.steps) {
    const column = model.variables.indexOf(step.leaving ?? step.entering);
    if (column >= 0 && (step.leaving_kind ?? step.entering_kind) === "variable") {
      const entering = before.columns.indexOf(step.entering);
      const gain = before.reduced_costs[entering] * (model.sense === "max" && before.phase === 2 ? 1 : -1);
      const rate = step.leaving === null ? 1 : -before.matrix[before.basic.indexOf(step.leaving)][entering];
      resting[column] = walk.at(-1)[column] + rate * Math.sign(gain) * step.step;
    }
    walk.push(pointAt(step.state));
    before = step.state;
  }
  return walk;
}

function arrowFor(model, { x, y, text }, centre) {
  const sign = model.sense === "max" ? 1 : -1;
  // At right angles to the objective's level lines as they are drawn, whatever the axes' scales.
  const [dx, dy] = [(sign * model.cost[0]) / (x(1) - x(0)), (sign * model.cost[1]) / (y(1) - y(0))];
  if (!dx && !dy) return [];
  const [px, py, angle] = [x(centre[0]), y(centre[1]), Math.atan2(dy, dx)];
  return [
    shape("path", { class: "gradient", d: "M-18 0H16M12 -4L20 0L12 4Z", transform: `translate(${px} ${py}) rotate(${(angle * 180) / Math.PI})` }),
    text(px, py + 32, "middle", "better", "gradient"),
  ];
}

// Returns the card, and a function that marks the point after so many pivots.
export function regionPlot(model, result) {
  const planes = halfPlanes(model, result.conflict);
  const vectorOf = (vector) => model.variables.map((name, column) => entryOf(vector, column, name));
  const hasTableaux = result.trace?.start?.matrix && result.stats.method === "primal" && !result.stats.presolve;
  const walk = hasTableaux ? walkOf(model, result.trace) : result.solution ? [vectorOf(result.solution)] : [];
  const crossings = planes.flatMap((first, index) => planes.slice(0, index).map((second) => crossing(first, second)))
    .filter((point) => point.every(Number.isFinite));
  const corners = crossings.filter((point) => planes.every((plane) => excess(plane, point) <= 0));
  const shown = [...walk, ...(corners.length ? corners : crossings), ...(walk.length + crossings.length ? [] : [[0, 0]])];
  const [across, up] = [0, 1].map((axis) => padded(shown.map((point) => point[axis]), result.status === "unbounded" ? 0.15 : 0.12));
  const ray = result.certificate?.kind === "ray" && vectorOf(result.certificate.vector);
  [across, up].forEach((span, axis) => { // leave room on the side where the ray goes
    if (ray && ray[axis]) span[ray[axis] > 0 ? 1 : 0] += Math.sign(ray[axis]) * (span[1] - span[0]);
  });
  const axes = frame({ label: "The feasible region and the path of the pivots", across, up, names: model.variables, height: 290 });
  const { figure, x, y, points, text } = axes;
  const view = [[across[0], up[0]], [across[1], up[0]], [across[1], up[1]], [across[0], up[1]]];
  const region = planes.reduce(clipped, view);
  if (region.length) figure.append(shape("polygon", { class: "region", points: points(region) }));

  const labelled = new Set();
  for (const plane of planes) {
    const ends = clipped(view, plane).filter((point) => excess(plane, point) === 0).sort((a, b) => b[1] - a[1] || b[0] - a[0]);
    if (ends.length < 2) continue;
    figure.append(shape("polyline", { class: plane.isBlamed ? "edge blamed" : "edge", points: points([ends[0], ends.at(-1)]) }));
    if (plane.isBound || labelled.has(plane.name) || model.rows.length > 12) continue;
    labelled.add(plane.name);
    const [px, py] = [x, y].map((place, axis) => place(0.93 * ends[0][axis] + 0.07 * ends.at(-1)[axis]));
    figure.append(text(px > 320 ? px - 5 : px + 5, py - 4, px > 320 ? "end" : "start", shortened(plane.name)));
  }
  const centre = (region.length ? region : view).reduce((sum, point, _, all) => sum.map((part, axis) => part + point[axis] / all.length), [0, 0]);
  if (region.length) figure.append(...arrowFor(model, axes, centre));
  figure.append(shape("polyline", { class: "walk", points: points(walk) }));
  if (ray) {
    const start = vectorOf(result.solution);
    const length = Math.min(...[across, up].map((span, axis) => Math.abs((span[ray[axis] > 0 ? 1 : 0] - start[axis]) / ray[axis])));
    figure.append(shape("polyline", { class: "walk ray", points: points([start, start.map((part, axis) => part + length * ray[axis])]) }));
  }
  const dots = walk.map(([a, b]) => shape("circle", { class: "dot", cx: x(a), cy: y(b), r: 4 }));
  const here = shape("circle", { class: "here", r: 0 });
  figure.append(...dots, here);
  const mark = (step) => {
    const dot = dots[Math.min(step, dots.length - 1)];
    if (dot) ["cx", "cy"].forEach((name) => here.setAttribute(name, dot.getAttribute(name)));
    here.setAttribute("r", dot ? 7 : 0);
  };
  mark(Infinity);
  const caption = result.status === "infeasible" ? "There is no feasible point. The red lines are the conflict."
    : ray ? "The dashed ray stays feasible, and improves for ever."
    : hasTableaux ? "Orange is the path of the pivots; the large dot is the tableau shown below." : "The dot is the solution.";
  return { card: card("region", "Feasible region", figure, hint(caption)), mark };
}
