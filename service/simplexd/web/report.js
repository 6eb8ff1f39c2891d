// What the page says about a result.

import { objectiveChart } from "./chart.js";
import { cycleCard, cycleIn } from "./cycle.js";
import { downloadsCard } from "./downloads.js";
import { card, element, hint, table } from "./elements.js";
import { conflictCard, repairCard } from "./infeasible.js";
import { entryOf, namesOf, optimumOf } from "./model.js";
import { count, decimal, duration, exactly, range } from "./numbers.js";
import { readingCard } from "./reading.js";
import { regionPlot } from "./region.js";
import { solidPlot } from "./solid.js";
import { stepper } from "./stepper.js";
import { sweepCard } from "./sweep.js";

// By the number of variables: how the region is drawn, and up to how many rows.
const DRAWINGS = { 2: [regionPlot, 100], 3: [solidPlot, 30] };
const PROOFS = {
  checked: "Checked on your model.",
  exact: "Proved in exact arithmetic.",
  doubtful: "Doubtful: a limit came before the proof.",
};
const STATES = { basic: "basic", lower: "at lower", upper: "at upper", zero: "free" };

function doubtfulHeadline({ status, objective }, model) {
  if (status === "optimal") return `Not proved: the ${optimumOf(model)} may be ${decimal(objective, 10)}.`;
  return `Not proved: the model may be ${status}.`;
}

function headline(result, model) {
  if (result.proof === "doubtful") return doubtfulHeadline(result, model);
  const exact = result.exact?.proved && result.exact.objective;
  const relation = Number(result.objective?.toPrecision(10)) === Number(result.objective?.toPrecision(14)) ? "=" : "≈";
  const asFraction = exact && exact.includes("/") && exact.length < 30 ? `${exactly(exact)} ${relation} ` : "";
  const best = optimumOf(model);
  const cycle = cycleIn(result.trace);
  return {
    iteration_limit: cycle?.isEndless ? `Cycling: the same ${cycle.length} pivots repeat for ever.` : result.message,
    optimal: `Optimal: the ${best} is ${asFraction}${decimal(result.objective, 10)}.`,
    infeasible: "Infeasible: no point meets all the constraints.",
    unbounded: "Unbounded: the objective improves without limit.",
  }[result.status] ?? result.message;
}

export function verdictOf(result, model) {
  const warnings = result.warnings.filter((text) => !text.startsWith("With no verdict")); // about what the page asked for
  const facts = [
    `${count(result.stats.iterations, result.stats.method === "interior_point" ? "step" : "pivot")} in ${duration(result.stats.solve_seconds)}.`,
    PROOFS[result.proof],
    result.unique === true && "No other point is optimal.",
    result.unique === false && "Other points are optimal too; one is listed below.",
  ];
  return [
    element("h2", {}, headline(result, model)),
    element("p", {}, facts.filter(Boolean).join(" ")),
    warnings.length > 0 && element("ul", { class: "warnings" }, warnings.map((text) => element("li", {}, text))),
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
    ], ray ? `Value plus any multiple of the ray ${result.proof === "doubtful" ? "may be" : "is"} feasible.` : result.ranging && "Within its range, a cost can move without changing the solution."),
    vectorTable("constraints", "Constraints", "Constraint", model?.rows.map((row) => row.name) ?? namesOf(result.activities, "c"), [
      ["Activity", result.activities, decimal], ["Dual", result.duals, decimal],
      ["State", result.basis.constraints, state], ["Bound range", result.ranging?.rhs, range],
    ], result.duals && "A dual is the objective's change per unit rise of the bound, within that bound's range."),
  ];
}

// A tableau after the last step of phase 1 tells where phase 2 begins.
function samplesOf({ start, steps, path }) {
  if (path?.length) return path.map(({ objective }, iteration) => ({ phase: 2, iteration, objective }));
  if (!start) return [];
  return [{ ...start, iteration: 0 }, ...steps.flatMap((step) =>
    (step.state && step.state.phase !== step.phase ? [step, { ...step.state, iteration: step.iteration }] : [step]))];
}

// `asked` is what was solved, with `actions` that ask more about it; they are absent if it is gone.
// `progress` holds what a job reported, which stands in for a trace. `at` is the pivot to show.
export function detailsOf(result, asked, { progress = [], at = null }) {
  const { trace } = result;
  const { model, actions } = asked;
  const [plot, mostRows] = DRAWINGS[model?.variables.length] ?? [];
  const region = model?.rows.length <= mostRows ? plot(model, result) : null;
  const cycle = cycleIn(trace);
  const ring = cycle && cycleCard(cycle, trace);
  const samples = trace && !(trace.truncated && progress.length) ? samplesOf(trace) : progress;
  const drawings = [region?.card, ring?.card, !cycle?.isEndless && objectiveChart(samples)].filter(Boolean);
  const onMove = (done) => [region, ring].forEach((drawing) => drawing?.mark(done));
  return [
    result.conflict && conflictCard(result.conflict, model, result.proof === "doubtful"),
    result.repair && repairCard(result.repair, model, actions?.applyRepair),
    readingCard(model, result.stats.format),
    drawings.length > 0 && element("div", { class: "pair" }, drawings),
    trace?.start && stepper(result, model, { at, cycle, onMove, chosen: asked.options.pivots, choose: actions?.choose }),
    ...tablesOf(result, model),
    actions && result.proof && sweepCard(result, model, actions.sweep),
    downloadsCard(result, actions),
  ];
}

// Each run is [the rule's name, its result].
export function comparisonOf(runs) {
  const most = Math.max(1, ...runs.map(([, result]) => result.stats.iterations));
  const cells = (index) => {
    const { stats, status, proof, objective } = runs[index][1];
    const pivots = [stats.iterations.toLocaleString("en"), element("meter", { max: most, value: stats.iterations, "aria-hidden": true })];
    return [pivots, stats.phase1_iterations, duration(stats.solve_seconds), proof === "doubtful" ? "doubtful" : status.replace("_", " "), decimal(objective, 10)];
  };
  const heads = ["Rule", "Pivots", "In phase 1", "Time", "Verdict", "Objective"];
  return card("comparison", "The rules on this model", table("The rules", heads, runs.map(([name]) => name), cells));
}
