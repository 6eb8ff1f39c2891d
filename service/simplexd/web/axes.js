// A frame with round ticks, which the flat drawings start from.

import { shape } from "./elements.js";
import { decimal } from "./numbers.js";

const LETTER_WIDTH = 7.4; // of a digit in the widest usual font

const tickLabel = (value) =>
  Math.abs(value) < 1e7 ? decimal(value, 10) : Number(value.toPrecision(10)).toExponential().replace(/^-/, "−");

function ticks([low, high], wholeNumbers) {
  const rough = (high - low) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max([1, 2, 5, 10].find((factor) => factor * power >= rough) * power, wholeNumbers ? 1 : 0);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

export function padded(values, share) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const margin = share * (high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1);
  return [low - margin, high + margin];
}

// The range of each axis that shows these points. One that they do not spread along is as wide as the rest.
export function spansOf(points, share) {
  const spans = points[0].map((_, axis) => padded(points.map((point) => point[axis]), 0));
  const isFlat = ([low, high]) => high - low <= 1e-9 * Math.abs(high);
  const widest = Math.max(0, ...spans.filter((span) => !isFlat(span)).map(([low, high]) => high - low));
  const reach = (value) => widest / 2 || Math.abs(value) || 1;
  return spans.map((span) => padded(isFlat(span) ? [span[0] - reach(span[0]), span[0] + reach(span[0])] : span, share));
}

export const shortened = (name, most = 18) => (name.length > most ? `${name.slice(0, most - 1)}…` : name);

export function frame({ label, across, up, names, height, wholeNumbers = false, longestName = undefined }) {
  const labels = ticks(up).map(tickLabel);
  const left = 12 + LETTER_WIDTH * Math.max(3, ...labels.map((words) => words.length));
  const [right, top, bottom] = [384, 22, height - 36];
  const acrossTicks = ticks(across, wholeNumbers);
  const widest = LETTER_WIDTH * Math.max(...acrossTicks.map((value) => tickLabel(value).length));
  const labelEvery = Math.ceil(((widest + 6) * acrossTicks.length) / (right - left));
  const x = (value) => left + ((value - across[0]) / (across[1] - across[0])) * (right - left);
  const y = (value) => bottom - ((value - up[0]) / (up[1] - up[0])) * (bottom - top);
  const text = (px, py, anchor, words, style) => shape("text", { x: px, y: py, "text-anchor": anchor, class: style }, words);
  const figure = shape("svg", { viewBox: `0 0 400 ${height}`, role: "img", "aria-label": label },
    acrossTicks.flatMap((value, index) => [
      shape("line", { class: "grid", x1: x(value), x2: x(value), y1: top, y2: bottom }),
      index % labelEvery === 0 && text(Math.min(x(value), 400 - widest / 2), bottom + 14, "middle", tickLabel(value)),
    ]),
    ticks(up).flatMap((value) => [
      shape("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }),
      text(left - 5, y(value) + 4, "end", tickLabel(value)),
    ]),
    text(right, height - 4, "end", shortened(names[0], longestName), "name"),
    text(4, 11, "start", shortened(names[1]), "name"));
  const points = (list) => list.map(([a, b]) => `${x(a).toFixed(1)},${y(b).toFixed(1)}`).join(" ");
  return { figure, x, y, points, text, top, bottom };
}
