// Asking how the optimum changes with one cost or bound, and the answer as a chart.

import { frame, padded } from "./axes.js";
import { card, element, hint, reporting, shape, table } from "./elements.js";
import { namesOf } from "./model.js";
import { decimal } from "./numbers.js";

const MOST_LISTED = 500; // more names are typed, and not picked from a menu
const KINDS = [
  { words: "Cost of", isRow: false, rates: (name) => ({ objective: { [name]: 1 } }), value: (model, at) => model.cost[at] },
  { words: "Bound of constraint", isRow: true, rates: (name) => ({ constraints: { [name]: 1 } }), value: (model, at) => boundOf(model.rows[at]) },
  { words: "Lower bound of", isRow: false, rates: (name) => ({ bounds: { [name]: [1, 0] } }), value: (model, at) => model.bounds[at][0] },
  { words: "Upper bound of", isRow: false, rates: (name) => ({ bounds: { [name]: [0, 1] } }), value: (model, at) => model.bounds[at][1] },
];

// Both bounds of a two-sided row move together, so it has no one value.
const boundOf = ({ lower, upper }) => (lower === null || upper === null || lower === upper ? lower ?? upper : undefined);

function chartOf({ points, no_optimum: gaps }, { label, base, from, to }) {
  const line = points.map(({ t, objective }) => [base + t, objective]);
  const { figure, x, y, points: path, text, top, bottom } = frame({
    label: `The optimum by the ${label}`, names: [label, "optimum"], height: 260, longestName: 44,
    across: padded([from, to], 0.03), up: padded(line.length ? line.map((point) => point[1]) : [0], 0.1),
  });
  for (const { low, high, status } of gaps) {
    const [left, right] = [x(base + low), x(base + high)];
    figure.append(shape("rect", { class: "no-optimum", x: left, y: top, width: right - left, height: bottom - top }));
    if (right - left > 66) figure.append(text((left + right) / 2, (top + bottom) / 2, "middle", status));
  }
  if (from <= base && base <= to) {
    figure.append(shape("line", { class: "now", x1: x(base), x2: x(base), y1: top, y2: bottom }), text(x(base), top - 3, "middle", "now"));
  }
  figure.append(shape("polyline", { class: "series", points: path(line) }),
    ...(line.length <= 60 ? line : []).map(([a, b]) => shape("circle", { class: "dot", cx: x(a), cy: y(b), r: 3 })));
  return figure;
}

function answerOf(sweep, asked) {
  const { points } = sweep;
  const at = (t) => decimal(Math.abs(asked.base + t) < 1e-12 * Math.abs(t) ? 0 : asked.base + t);
  const roundOff = 1e-13 * points.reduce((most, { objective }) => Math.max(most, Math.abs(objective)), 0);
  const cleaned = (value) => (Math.abs(value) <= roundOff ? 0 : value);
  const cells = (index) => {
    const [here, next] = points.slice(index, index + 2);
    return [decimal(cleaned(here.objective)), next ? decimal(cleaned(next.objective - here.objective) / (next.t - here.t)) : "–"];
  };
  const notes = sweep.no_optimum.map(({ low, high, status }) => `From ${at(low)} to ${at(high)} the model is ${status}.`);
  return element("div", { class: "pair" }, chartOf(sweep, asked), element("div", {},
    points.length > 0 && table("The sweep", ["At", "Optimum", "Slope after"], points.map(({ t }) => at(t)), cells),
    hint([...notes, sweep.complete ? "" : "Time ran out before the end."].join(" "))));
}

// `sweep(rates)` asks the service. Where the present value is not known, the range is one of changes.
export function sweepCard(result, model, sweep) {
  const allNames = (kind) => (kind.isRow ? model?.rows.map((row) => row.name) : model?.variables)
    ?? namesOf(result.basis?.[kind.isRow ? "constraints" : "variables"] ?? [], kind.isRow ? "c" : "x");
  const namesFor = (kind) => allNames(kind).filter((_, at) => !model || kind.value(model, at) !== null);
  const kinds = KINDS.filter((kind) => namesFor(kind).length > 0);
  if (kinds.length === 0) return null;
  const menu = element("select", { name: "kind", change: listNames }, kinds.map(({ words }) => element("option", {}, words)));
  const [from, to] = ["from", "to"].map((name) => element("input", { name, type: "number", step: "any", required: true }));
  const [nameLabel, status, answer, present] = [element("label", { class: "grow" }), element("p", { role: "status" }), element("div"), hint("")];
  let name;

  function target() {
    const kind = kinds[menu.selectedIndex];
    const value = model ? kind.value(model, allNames(kind).indexOf(name.value)) : undefined;
    const label = `${value === undefined ? "change in " : ""}${kind.words.toLowerCase()} ${name.value}`;
    return { kind, value, label, base: value ?? 0 };
  }

  function suggestRange() {
    if (!allNames(kinds[menu.selectedIndex]).includes(name.value)) return;
    const { base, value } = target();
    [from.value, to.value] = [-1, 1].map((sign) => base + sign * (Math.abs(base) || 10));
    present.textContent = value === undefined ? "Give the range as changes from its present value." : `It is now ${decimal(value)}.`;
  }

  function listNames() {
    const names = namesFor(kinds[menu.selectedIndex]);
    name = names.length <= MOST_LISTED ? element("select", {}, names.map((text) => element("option", { value: text }, text)))
      : element("input", { type: "text", value: names[0], required: true });
    name.name = "name";
    name.addEventListener("change", suggestRange);
    nameLabel.replaceChildren("Name", name);
    suggestRange();
  }

  function submit(event) {
    event.preventDefault();
    answer.replaceChildren();
    reporting(status, "Sweeping.", async () => {
      if (!allNames(kinds[menu.selectedIndex]).includes(name.value)) throw new Error(`The model has no ${name.value} of that kind.`);
      const [low, high] = [from.valueAsNumber, to.valueAsNumber].sort((a, b) => a - b);
      const asked = { ...target(), from: low, to: high };
      const reply = await sweep({ ...asked.kind.rates(name.value), from: low - asked.base, to: high - asked.base });
      if (!reply.sweep) throw new Error([reply.message, ...reply.warnings].join(" "));
      answer.replaceChildren(answerOf(reply.sweep, asked));
    });
  }

  listNames();
  return card("sweep", "What if a cost or a bound moves?",
    element("form", { class: "row", submit }, element("label", { class: "grow" }, "Move", menu), nameLabel,
      element("label", { class: "short" }, "From", from), element("label", { class: "short" }, "To", to), element("button", {}, "Sweep")),
    present, status, answer);
}
