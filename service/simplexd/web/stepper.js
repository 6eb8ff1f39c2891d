// Stepping through the pivots, each with its tableau if the model is small enough to have them.

import { button, card, element, hint, reporting } from "./elements.js";
import { count, decimal, fraction } from "./numbers.js";
import { revealPivot, tableauOf } from "./tableau.js";

let isQuiz = false; // it outlasts a solve, since each chosen pivot is one

function story(done, result, cycle) {
  const { trace } = result;
  const next = trace.steps[done];
  if (!next) return trace.truncated ? "The trace stops here; the solve went on." : `No more pivots. ${result.message}`;
  const isRepeat = cycle && done >= cycle.first + cycle.length && done <= cycle.last;
  const before = isRepeat ? `A cycle: this is the basis of ${cycle.length} pivots ago. ` : "";
  if (isQuiz && trace.start.matrix) return `${before}Phase ${next.phase}: which pivot comes next?`;
  const number = trace.start.matrix ? fraction : decimal;
  const move = next.leaving === null ? `${next.entering} moves to its other bound`
    : `${next.entering} enters and ${next.leaving} leaves`;
  const goal = next.phase === 1 ? "infeasibility" : "objective";
  const effect = next.degenerate ? `The pivot is degenerate: the ${goal} stays at` : `A step of ${number(next.step)} takes the ${goal} to`;
  return `${before}Phase ${next.phase}: ${move}. ${effect} ${number(next.objective)}.`;
}

// What a reader of this tableau could not tell from its numbers.
function remarkOn(state, model, isDual) {
  if (!state?.matrix || !model) return "";
  if (isDual && state.phase === 1) {
    return "The dual method needs reduced costs that are optimal already. Its phase 1 finds such a basis on a stand-in: " +
      "the same rows, as a minimisation with right-hand sides of 0 and small bounds. These numbers are the stand-in's.";
  }
  const costOf = (name) => model.cost[state.columns.indexOf(name)] ?? 0;
  const basicCosts = state.basic.map(costOf);
  const isShifted = state.phase === 2 && state.columns.some((name, column) => {
    const terms = [costOf(name), -state.reduced_costs[column], ...basicCosts.map((cost, row) => -cost * state.matrix[row][column])];
    return Math.abs(terms.reduce((sum, term) => sum + term)) > 1e-6 * Math.max(1, ...terms.map(Math.abs));
  });
  const atUpper = model.variables.filter((name, column) => !state.basic.includes(name) && state.point[column] === model.bounds[column][1]);
  return [
    isShifted && "Some costs are shifted here, so that the method can go on. The verdict is on your own.",
    atUpper.length > 0 && `Nonbasic at an upper bound: ${atUpper.join(", ")}.`,
  ].filter(Boolean).join(" ");
}

// `choose(pivots)` solves again with those first, and `chosen` are the ones of this solve.
export function stepper(result, model, { at, cycle, onMove, chosen, choose }) {
  const { trace } = result;
  const last = trace.steps.length;
  const canChoose = Boolean(choose && trace.start.matrix && trace.start.columns.length);
  const [place, words, tableau] = [element("span"), element("p", { "aria-live": "polite", id: "story" }), element("div")];
  const isDual = result.stats.method === "dual";
  const remark = hint("");
  const status = element("p", { role: "status", id: "lesson" });
  const slider = element("input", { type: "range", min: 0, max: last, value: 0, "aria-label": "Pivot", input: () => show(Number(slider.value)) });
  const back = button("Back", () => show(Number(slider.value) - 1));
  const forward = button("Next", () => show(Number(slider.value) + 1));
  const quiz = element("input", {
    type: "checkbox", checked: isQuiz,
    change: () => {
      isQuiz = quiz.checked;
      show(Number(slider.value));
    },
  });

  function show(wanted) {
    const done = Math.max(0, Math.min(wanted, last));
    const state = done === 0 ? trace.start : trace.steps[done - 1].state;
    const taken = trace.steps.slice(0, done).map(({ entering, leaving }) => ({ entering, ...(leaving !== null && { leaving }) }));
    const take = (pivot) => reporting(status, "", () => choose([...taken, pivot]));
    slider.value = done;
    // Not `disabled`, which would throw the keyboard's focus away.
    back.setAttribute("aria-disabled", done === 0);
    forward.setAttribute("aria-disabled", done === last);
    place.textContent = `After ${done} of ${count(last, "pivot")}`;
    words.textContent = story(done, result, cycle);
    remark.textContent = result.stats.presolve ? "" : remarkOn(state, model, isDual);
    status.className = status.textContent = "";
    tableau.replaceChildren(!state?.matrix ? hint("The model is too large to show its tableaux.")
      : tableauOf(state, !isQuiz && trace.steps[done], isDual, canChoose && take));
    requestAnimationFrame(() => revealPivot(tableau.firstChild));
    onMove(done);
  }

  show(at ?? 0);
  return card("pivots", "Pivots", element("div", { class: "row stepper" }, back, slider, forward, place), words, tableau, status, remark,
    canChoose && [
      hint("Click an entry to pivot there, or a column's name to let it enter. The arrow keys and Enter do the same."),
      element("label", { class: "check" }, quiz, " Hide the rule's choice, so that I find it"),
      chosen?.length > 0 && element("p", {}, `The path is yours for ${count(chosen.length, "pivot")}, and then the rule's. `,
        button("Undo my choices", () => reporting(status, "", () => choose([])))),
    ]);
}
