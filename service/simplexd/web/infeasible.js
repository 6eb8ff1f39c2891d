// Why a model is infeasible, and what would mend it.

import { button, card, element, hint, reporting, table } from "./elements.js";
import { optimumOf } from "./model.js";
import { movesOf } from "./moves.js";
import { count, decimal } from "./numbers.js";

const MOST_TERMS = 8;

function inequality(model, { terms, lower, upper }, side) {
  const shown = terms.slice(0, MOST_TERMS).map(([column, value]) =>
    `${value < 0 ? "−" : "+"} ${Math.abs(value) === 1 ? "" : `${decimal(Math.abs(value))} `}${model.variables[column]}`);
  const sum = [...shown, ...(terms.length > MOST_TERMS ? ["+ …"] : [])].join(" ").replace(/^\+ /, "") || "0";
  if (side === "both") return `${decimal(lower)} ≤ ${sum} ≤ ${decimal(upper)}`;
  return side === "lower" ? `${sum} ≥ ${decimal(lower)}` : `${sum} ≤ ${decimal(upper)}`;
}

export function conflictCard({ constraints, variables, irreducible, amounts }, model, isDoubtful) {
  const rows = new Map(model?.rows.map((row) => [row.name, row]));
  const bounds = new Map(model?.variables.map((name, column) =>
    [name, { terms: [[column, 1]], lower: model.bounds[column][0], upper: model.bounds[column][1] }]));
  const members = [
    ...Object.entries(constraints).map(([name, side]) => [name, "constraint", rows.get(name), side]),
    ...Object.entries(variables).map(([name, side]) => [name, "variable", bounds.get(name), side]),
  ];
  const cells = (index) => {
    const [name, kind, line, side] = members[index];
    const own = (amounts ?? []).filter((amount) => amount.of === kind && amount.name === name);
    const needs = own.map((amount) => `needs ${decimal(amount.needs)}, has ${decimal(amount.has)}`).join("; ");
    return [line ? inequality(model, line, side) : `the ${kind}'s ${side} bound`, needs || "–"];
  };
  const note = irreducible ? "These cannot all hold. Giving any one what it needs ends this conflict, though the model may have others."
    : isDoubtful ? "These seem to conflict, but that was not proved." : "These cannot all hold. Time ran out, so fewer might do.";
  return card("conflict", "A conflict", hint(note), table("A conflict", ["Name", "Demands", "If the others stay"], members.map(([name]) => name), cells, "words"));
}

export function repairCard(repair, model, apply) {
  const moves = movesOf(repair);
  const cells = (index) => {
    const { kind, side, to, by } = moves[index];
    return [`${side}${kind === "variables" ? " (variable)" : ""}`, decimal(to - by), decimal(to), `${by > 0 ? "+" : ""}${decimal(by)}`];
  };
  const best = optimumOf(model);
  const outcome = repair.objective === null ? "It is then unbounded." : `Its ${best} is then ${decimal(repair.objective, 10)}.`;
  const status = element("p", { role: "status" });
  return card("repair", "The least repair",
    hint(`Moving ${count(moves.length, "bound")} by ${decimal(repair.total)} in all makes the whole model feasible. ${outcome}`),
    table("The least repair", ["Name", "Bound", "From", "To", "Move"], moves.map(({ name }) => name), cells),
    apply && element("div", { class: "row" }, button("Apply and solve", () => reporting(status, "Changing the model.", () => apply(repair)))), status);
}
