// The objective by iteration. Phase 1 minimises something else, so it has a chart of its own.

import { frame, padded } from "./axes.js";
import { card, shape } from "./elements.js";

function chartOf(points, phase, height) {
  const name = phase === 1 ? "infeasibility (phase 1)" : "objective";
  const { figure, x, y, points: path } = frame({
    label: `The ${name} by iteration`,
    across: padded(points.map((point) => point[0]), 0.04),
    up: padded(points.map((point) => point[1]), 0.08),
    names: ["iteration", phase === 1 ? "infeasibility" : name],
    height,
    wholeNumbers: true,
  });
  figure.append(shape("polyline", { class: phase === 1 ? "series first-phase" : "series", points: path(points) }));
  if (points.length <= 40) {
    figure.append(...points.map(([a, b]) => shape("circle", { class: "dot", cx: x(a), cy: y(b), r: 3 })));
  }
  return figure;
}

// Each sample is { phase, iteration, objective }, from a trace or from a job's progress.
export function objectiveChart(samples) {
  const phases = [1, 2]
    .map((phase) => [phase, samples.filter((sample) => sample.phase === phase).map((sample) => [sample.iteration, sample.objective])])
    .filter(([, points]) => points.length > 0);
  if (samples.length < 2 || phases.length === 0) return null;
  const height = phases.length === 1 ? 290 : 160;
  return card("chart", "Objective by iteration", phases.map(([phase, points]) => chartOf(points, phase, height)));
}
