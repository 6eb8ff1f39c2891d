// What the drawings of a region share, in two dimensions or in three.

import { pointOf } from "./model.js";

export const dot = (first, second) => first.reduce((sum, part, axis) => sum + part * second[axis], 0);

/** @type {(first: number[], second: number[]) => number[]} */
export const cross = ([a, b, c], [d, e, f]) => [b * f - c * e, c * d - a * f, a * e - b * d];

// Each variable, and then each row, as { name, normal, lower, upper }.
function linesOf(model) {
  const bounds = model.bounds.map(([lower, upper], column) =>
    ({ name: model.variables[column], terms: [[column, 1]], lower, upper, isBound: true }));
  return [...bounds, ...model.rows].map((line) =>
    ({ ...line, normal: model.variables.map((_, column) => line.terms.find((term) => term[0] === column)?.[1] ?? 0) }));
}

// Every finite side of a row or a variable, as { normal, limit } with normal · point <= limit.
export function halfSpaces(model, conflict) {
  return linesOf(model).flatMap(({ name, normal, lower, upper, isBound }) => {
    const blamed = conflict?.[isBound ? "variables" : "constraints"][name];
    return [["lower", lower, -1], ["upper", upper, 1]]
      .filter(([, limit]) => limit !== null)
      .map(([side, limit, sign]) => ({
        name, isBound, normal: normal.map((part) => sign * part), limit: sign * limit,
        isBlamed: blamed === side || blamed === "both",
      }));
  });
}

// Round-off in one part of a point is in proportion to the largest of its parts.
export function excess({ normal, limit }, point) {
  const total = dot(normal, point) - limit;
  const size = dot(normal.map(Math.abs), point.map(Math.abs)) + Math.abs(limit);
  return Math.abs(total) <= 1e-9 * size + 1e-14 * Math.hypot(...normal) * Math.hypot(...point) ? 0 : total;
}

const determinant = ([first, second, third]) =>
  (third ? dot(first, cross(second, third)) : first[0] * second[1] - first[1] * second[0]);

// Where two lines or three planes meet, by Cramer's rule. It is not finite if they do not.
function crossing(planes) {
  const whole = determinant(planes.map(({ normal }) => normal));
  return planes.map((_, axis) => determinant(planes.map(({ normal, limit }) => normal.with(axis, limit))) / whole);
}

const subsets = (items, size) =>
  (size === 0 ? [[]] : items.flatMap((item, index) => subsets(items.slice(0, index), size - 1).map((rest) => [item, ...rest])));

// All the crossings, and the corners: those that lie in every half-space.
export function cornersOf(planes, dimensions) {
  const crossings = subsets(planes, dimensions).map(crossing).filter((point) => point.every((part) => Math.abs(part) < 1e14));
  return { crossings, corners: crossings.filter((point) => planes.every((plane) => excess(plane, point) <= 0)) };
}

// The dual's phase 1 works on a model with other bounds. This is where its basis lies in ours.
function cornerAt(model, state) {
  const active = linesOf(model).filter((_, column) => !state.basic.includes(state.columns[column]));
  return crossing(active.map(({ normal, lower, upper }) => ({ normal, limit: lower ?? upper ?? 0 })));
}

const hasWalk = (result) => result.trace?.start?.point && !result.stats.presolve;

// The points that the method passed through, or else only the solution.
export function walkOf(model, result) {
  const { trace } = result;
  const solution = result.solution ? [pointOf(model, result.solution)] : [];
  if (trace?.path?.length && result.solution && result.status !== "unbounded") return [...trace.path.map(({ point }) => point), ...solution];
  if (!hasWalk(result)) return solution;
  return [trace.start, ...trace.steps.map((step) => step.state)]
    .map((state) => (result.stats.method === "dual" && state.phase === 1 ? cornerAt(model, state) : state.point));
}

export const rayOf = (model, { certificate, solution }) =>
  (certificate?.kind === "ray" ? { start: pointOf(model, solution), way: pointOf(model, certificate.vector) } : null);

export function captionOf(result) {
  if (result.proof === "doubtful") return "This shows where the solve stopped. Its verdict was not proved.";
  if (result.status === "infeasible") return "There is no feasible point. The conflict is in red.";
  if (result.status === "unbounded") return "The dashed ray stays feasible, and improves for ever.";
  if (result.trace?.path?.length) return "Orange is the interior-point path. It may start outside, and closes in on the optimum from within.";
  if (!hasWalk(result)) return "The dot is the solution.";
  const path = result.stats.method === "dual" ? "the dual simplex, whose corners may lie outside the region" : "the pivots";
  return `Orange is the path of ${path}; the large dot is the tableau shown below.`;
}
