// The controls for the method, and the options that they stand for.

import { byId } from "./elements.js";

const LARGEST_TABLEAU = { rows: 50, columns: 100 };
const MOST_TRACED_ROWS = 1000; // a trace turns presolve and scaling off
const MOST_UNGUARDED_PIVOTS = 300; // with no guard, a cycle would go on until the time limit
const OPTION_OF = { method: "method", rule: "pivot_rule", phase1: "phase1", guard: "anti_cycling" };
const IDS = Object.keys(OPTION_OF);

// Switches off what the method does not take.
export function settleControls() {
  const method = byId("method").value;
  for (const menu of IDS.slice(1).map(byId)) {
    for (const option of menu.options) option.disabled = method === "dual" && "primal" in option.dataset;
    menu.disabled = method === "interior_point" || (method === "dual" && menu.id === "phase1");
    if (menu.disabled || menu.selectedOptions[0].disabled) menu.value = "auto";
  }
}

export const choices = () => Object.fromEntries(IDS.map((id) => [id, byId(id).value]));

export function setChoices(wanted) {
  for (const menu of IDS.map(byId)) {
    menu.value = wanted?.[menu.id];
    menu.value ||= "auto";
  }
  settleControls();
}

export const chosenOptions = () =>
  Object.fromEntries(Object.entries(choices()).filter(([, value]) => value !== "auto").map(([id, value]) => [OPTION_OF[id], value]));

const hasTableau = (model) =>
  model !== null && model.rows.length <= LARGEST_TABLEAU.rows && model.variables.length <= LARGEST_TABLEAU.columns;

const traceFor = (model) => model?.rows.length <= MOST_TRACED_ROWS && { trace: true };

const limitFor = (model, chosen) =>
  hasTableau(model) && chosen.anti_cycling === "none" && { max_iterations: MOST_UNGUARDED_PIVOTS };

// Left to itself, a small model goes as in a textbook, and a large one by the fastest way.
export function optionsFor(model) {
  const chosen = chosenOptions();
  const analyses = { ranging: true, conflict: true, repair: true, alternative: true, ...(hasTableau(model) && { exact: true }) };
  if (chosen.method === "interior_point") return { ...chosen, ...(hasTableau(model) && { path: true }), ...analyses };
  if (hasTableau(model)) return { pivot_rule: "dantzig", ...chosen, ...limitFor(model, chosen), tableau: true, ...analyses };
  return { ...chosen, ...(chosen.pivot_rule && traceFor(model)), ...analyses };
}

// Each rule that the chosen simplex method takes, as [its name, the options that try it].
export function rulesFor(model) {
  const chosen = chosenOptions();
  if (chosen.method === "interior_point") delete chosen.method;
  return [...byId("rule").options].filter((option) => option.value !== "auto" && !option.disabled)
    .map(({ text, value }) => [text, { ...chosen, ...limitFor(model, chosen), ...traceFor(model), pivot_rule: value }]);
}
