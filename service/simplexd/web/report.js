// What the page says about a result.

import { objectiveChart } from "./chart.js";
import { card, element, hint, table } from "./elements.js";
import { entryOf, namesOf } from "./model.js";
import { count, decimal, duration, exactly, range } from "./numbers.js";
import { regionPlot } from "./region.js";
import { stepper } from "./stepper.js";

const MOST_DRAWN_ROWS = 100;
const MOST_TERMS = 8;
const PROOFS = {
  checked: "Checked on your model.",
  exact: "Proved in exact arithmetic.",
  doubtful: "Doubtful: this could not be proved in time.",
};
const STATES = { basic: "basic", lower: "at lower", upper: "at upper", zero: "free" };

function headline(result, model) {
  const exact = result.exact?.proved && result.exact.objective;
  const relation = Number(result.objective?.toPrecision(10)) === Number(result.objective?.toPrecision(14)) ? "=" : "≈";
  const asFraction = exact && exact.includes("/") && exact.length < 30 ? `${exactly(exact)} ${relation} ` : "";
  const best = { max: "maximum", min: "minimum" }[model?.sense] ?? "best objective";
  return {
    optimal: `Optimal: the ${best} is ${asFraction}${decimal(result.objective, 10)}.`,
    infeasible: "Infeasible: no point meets all the constraints.",
    unbounded: "Unbounded: the objective improves without limit.",
  }[result.status] ?? result.message;
}

export function verdictOf(result, model) {
  const facts = [
    `${count(result.stats.iterations, "pivot")} in ${duration(result.stats.solve_seconds)}.`,
    PROOFS[result.proof],
    result.unique === true && "No other point is optimal.",
    result.unique === false && "Other points are optimal too; one is listed below.",
  ];
  return [
    element("h2", {}, headline(result, model)),
    element("p", {}, facts.filter(Boolean).join(" ")),
    result.warnings.length > 0 && element("ul", { class: "warnings" }, result.warnings.map((text) => element("li", {}, text))),
  ];
}

function vectorTable(id, title, kind, names, columns, note) {
  const present = columns.filter(([, vector]) => vector);
  const cells = (index) => present.map(([, vector, show]) => show(entryOf(vector, index, names[index])));
  return names.length > 0 && card(id, title, note && hint(note), table(title, [kind, ...present.map(([head]) => head)], names, cells));
}

function tablesOf(result, model) {
  if (!result.solution) return [];
  const state = (name) => STATES[name];
  const ray = result.certificate?.kind === "ray" && result.certificate.vector;
  return [
    vectorTable("variables", "Variables", "Variable", model?.variables ?? namesOf(result.solution, "x"), [
      ["Value", result.solution, decimal], ["Another optimum", result.alternative, decimal], ["Ray", ray, decimal],
      ["Reduced cost", result.reduced_costs, decimal], ["State", result.basis.variables, state], ["Cost range", result.ranging?.cost, range],
    ], ray ? "Value plus any multiple of the ray is feasible." : result.ranging && "Within its range, a cost can move without changing the solution."),
    vectorTable("constraints", "Constraints", "Constraint", model?.rows.map((row) => row.name) ?? namesOf(result.activities, "c"), [
      ["Activity", result.activities, decimal], ["Dual", result.duals, decimal],
      ["State", result.basis.constraints, state], ["Bound range", result.ranging?.rhs, range],
    ], result.duals && "A dual is the objective's change per unit rise of the bound, within that bound's range."),
  ];
}

function inequality(model, { terms, lower, upper }, side) {
  const shown = terms.slice(0, MOST_TERMS).map(([column, value]) =>
    `${value < 0 ? "−" : "+"} ${Math.abs(value) === 1 ? "" : `${decimal(Math.abs(value))} `}${model.variables[column]}`);
  const sum = [...shown, ...(terms.length > MOST_TERMS ? ["+ …"] : [])].join(" ").replace(/^\+ /, "") || "0";
  if (side === "both") return `${decimal(lower)} ≤ ${sum} ≤ ${decimal(upper)}`;
  return side === "lower" ? `${sum} ≥ ${decimal(lower)}` : `${sum} ≤ ${decimal(upper)}`;
}

function conflictOf({ constraints, variables, irreducible }, model) {
  const rows = new Map(model?.rows.map((row) => [row.name, row]));
  const bounds = new Map(model?.variables.map((name, column) =>
    [name, { terms: [[column, 1]], lower: model.bounds[column][0], upper: model.bounds[column][1] }]));
  const members = [
    ...Object.entries(constraints).map(([name, side]) => [name, "constraint", rows.get(name), side]),
    ...Object.entries(variables).map(([name, side]) => [name, "bound", bounds.get(name), side]),
  ];
  const cells = (index) => {
    const [, kind, line, side] = members[index];
    return [kind, line ? inequality(model, line, side) : `its ${side} side`];
  };
  const note = irreducible ? "These cannot all hold. Drop any one of them and the rest can." : "These cannot all hold. Time ran out, so fewer might do.";
  return card("conflict", "The conflict", hint(note), table("The conflict", ["Name", "Kind", "Demands"], members.map(([name]) => name), cells, "words"));
}

// The first step of phase 2 also tells where that phase began: its gain before its objective.
function samplesOf({ start, steps }, sense) {
  return [{ ...start, iteration: 0 }, ...steps.flatMap((step, index) => {
    const before = steps[index - 1];
    if (step.phase === 1 || before?.phase !== 1 || !before.state) return [step];
    const gain = Math.abs(before.state.reduced_costs[before.state.columns.indexOf(step.entering)]) * step.step;
    return [{ phase: 2, iteration: index, objective: step.objective + (sense === "max" ? -gain : gain) }, step];
  })];
}

// `progress` holds what a job reported, which stands in for a trace.
export function detailsOf(result, model, progress) {
  const { trace } = result;
  const region = model?.variables.length === 2 && model.rows.length <= MOST_DRAWN_ROWS && regionPlot(model, result);
  const samples = trace?.start && !trace.truncated ? samplesOf(trace, model?.sense) : progress;
  const drawings = [region?.card, objectiveChart(samples.length ? samples : trace?.steps ?? [])].filter(Boolean);
  return [
    result.conflict && conflictOf(result.conflict, model),
    drawings.length > 0 && element("div", { class: "pair" }, drawings),
    trace?.start && stepper(result, region?.mark ?? (() => {})),
    ...tablesOf(result, model),
  ];
}

// Each run is [the rule's name, its result].
export function comparisonOf(runs) {
  const most = Math.max(1, ...runs.map(([, result]) => result.stats.iterations));
  const cells = (index) => {
    const { stats, status, objective } = runs[index][1];
    const pivots = [stats.iterations.toLocaleString("en"), element("meter", { max: most, value: stats.iterations, "aria-hidden": true })];
    return [pivots, stats.phase1_iterations, duration(stats.solve_seconds), status.replace("_", " "), decimal(objective, 10)];
  };
  const heads = ["Rule", "Pivots", "In phase 1", "Time", "Verdict", "Objective"];
  return card("comparison", "The rules on this model", table("The rules", heads, runs.map(([name]) => name), cells));
}
