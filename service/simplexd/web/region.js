// A model in two variables: its feasible region, the objective's direction and the pivots' path.

import { frame, shortened, spansOf } from "./axes.js";
import { card, hint, shape } from "./elements.js";
import { captionOf, cornersOf, excess, halfSpaces, rayOf, walkOf } from "./geometry.js";

// Sutherland and Hodgman's clipping of a convex polygon by one half-plane.
function clipped(polygon, plane) {
  return polygon.flatMap((point, index) => {
    const next = polygon[(index + 1) % polygon.length];
    const [here, there] = [excess(plane, point), excess(plane, next)];
    const cut = point.map((part, axis) => part + ((next[axis] - part) * here) / (here - there));
    return [...(here <= 0 ? [point] : []), ...(here * there < 0 ? [cut] : [])];
  });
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
  const planes = halfSpaces(model, result.conflict);
  const walk = walkOf(model, result);
  const { corners, crossings } = cornersOf(planes, 2);
  const shown = [...walk, ...(corners.length ? corners : crossings), ...(walk.length + crossings.length ? [] : [[0, 0]])];
  const [across, up] = spansOf(shown, result.status === "unbounded" ? 0.15 : 0.12);
  const ray = rayOf(model, result);
  [across, up].forEach((span, axis) => { // leave room on the side where the ray goes
    if (ray?.way[axis]) span[ray.way[axis] > 0 ? 1 : 0] += Math.sign(ray.way[axis]) * (span[1] - span[0]);
  });
  const axes = frame({ label: "The feasible region and the path of the pivots", across, up, names: model.variables, height: 290 });
  const { figure, x, y, points, text } = axes;
  const view = [[across[0], up[0]], [across[1], up[0]], [across[1], up[1]], [across[0], up[1]]];
  const region = planes.reduce(clipped, view);
  const isFlat = planes.some((plane) => plane.normal.some(Boolean) && region.every((point) => excess(plane, point) === 0));
  if (region.length) figure.append(shape("polygon", { class: isFlat ? "region flat" : "region", points: points(region) }));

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
    const { start, way } = ray;
    const length = Math.min(...[across, up].map((span, axis) => Math.abs((span[way[axis] > 0 ? 1 : 0] - start[axis]) / way[axis])));
    figure.append(shape("polyline", { class: "walk ray", points: points([start, start.map((part, axis) => part + length * way[axis])]) }));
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
  return { card: card("region", "Feasible region", figure, hint(captionOf(result))), mark };
}
