// A frame with round ticks, which both drawings start from.

import { shape } from "./elements.js";
import { decimal } from "./numbers.js";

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

export const shortened = (name) => (name.length > 18 ? `${name.slice(0, 17)}…` : name);

export function frame({ label, across, up, names, height, wholeNumbers }) {
  const [left, right, top, bottom] = [58, 388, 22, height - 36];
  const x = (value) => left + ((value - across[0]) / (across[1] - across[0])) * (right - left);
  const y = (value) => bottom - ((value - up[0]) / (up[1] - up[0])) * (bottom - top);
  const text = (px, py, anchor, words, style) => shape("text", { x: px, y: py, "text-anchor": anchor, class: style }, words);
  const figure = shape("svg", { viewBox: `0 0 400 ${height}`, role: "img", "aria-label": label },
    ticks(across, wholeNumbers).flatMap((value) => [
      shape("line", { class: "grid", x1: x(value), x2: x(value), y1: top, y2: bottom }),
      text(x(value), bottom + 14, "middle", decimal(value, 6)),
    ]),
    ticks(up).flatMap((value) => [
      shape("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }),
      text(left - 5, y(value) + 4, "end", Math.abs(value) < 1e7 ? decimal(value, 6) : value.toExponential(2)),
    ]),
    text(right, height - 4, "end", shortened(names[0]), "name"),
    text(4, 11, "start", shortened(names[1]), "name"));
  const points = (list) => list.map(([a, b]) => `${x(a).toFixed(1)},${y(b).toFixed(1)}`).join(" ");
  return { figure, x, y, points, text };
}
