// Stepping through the pivots, each with its tableau if the model is small enough to have them.

import { card, element, hint, scroller } from "./elements.js";
import { count, decimal, fraction } from "./numbers.js";

// "slack:wood" may break after its colon, which keeps the columns narrow.
const breakable = (name) => name.split(/(?<=:)/).flatMap((part) => [part, element("wbr")]);

function tableauOf(state, next) {
  const column = next ? state.columns.indexOf(next.entering) : -1;
  const row = next ? state.basic.indexOf(next.leaving) : -1;
  const byRow = state.ratios?.length === state.basic.length;
  const style = (i, j) => (i === row && j === column ? "pivot" : i === row || j === column ? "crossed" : undefined);
  const cells = (values, i) => values.map((value, j) => element("td", { class: style(i, j) }, fraction(value)));
  const line = (name, i, values, extra, kind) => element("tr", { class: kind },
    element("th", { scope: "row", class: i === row ? "crossed" : undefined }, name), cells(values, i),
    extra.map((text) => element("td", { class: style(i, null) }, text)));
  const heads = ["Basic", ...state.columns, "Value", ...(byRow ? ["Ratio"] : [])];
  const blanks = byRow ? ["", ""] : [""];
  return scroller("Tableau", element("table", {},
    element("thead", {}, element("tr", {}, heads.map((name) => element("th", { scope: "col", class: "wraps" }, breakable(name))))),
    element("tbody", {},
      state.basic.map((name, i) => line(name, i, state.matrix[i], [fraction(state.values[i]), ...(byRow ? [fraction(state.ratios[i])] : [])])),
      line("Reduced cost", null, state.reduced_costs, blanks, "costs"),
      state.ratios && !byRow && line("Ratio", null, state.ratios, blanks))));
}

function story(next, trace, result) {
  if (!next) return trace.truncated ? "The trace stops here; the solve went on." : `No more pivots. ${result.message}`;
  const number = trace.start.matrix ? fraction : decimal;
  const move = next.leaving === null ? `${next.entering} moves to its other bound`
    : `${next.entering} enters and ${next.leaving} leaves`;
  const goal = next.phase === 1 ? "infeasibility" : "objective";
  const effect = next.degenerate ? `The pivot is degenerate: the ${goal} stays at` : `A step of ${number(next.step)} takes the ${goal} to`;
  return `Phase ${next.phase}: ${move}. ${effect} ${number(next.objective)}.`;
}

export function stepper(result, onMove) {
  const { trace } = result;
  const last = trace.steps.length;
  const [place, words, tableau] = [element("span"), element("p", { "aria-live": "polite", id: "story" }), element("div")];
  const slider = element("input", { type: "range", min: 0, max: last, value: 0, "aria-label": "Pivot", input: () => show(Number(slider.value)) });
  const back = element("button", { type: "button", click: () => show(Number(slider.value) - 1) }, "Back");
  const forward = element("button", { type: "button", click: () => show(Number(slider.value) + 1) }, "Next");

  function show(wanted) {
    const done = Math.max(0, Math.min(wanted, last));
    const state = done === 0 ? trace.start : trace.steps[done - 1].state;
    slider.value = done;
    // Not `disabled`, which would throw the keyboard's focus away.
    back.setAttribute("aria-disabled", done === 0);
    forward.setAttribute("aria-disabled", done === last);
    place.textContent = `After ${done} of ${count(last, "pivot")}`;
    words.textContent = story(trace.steps[done], trace, result);
    tableau.replaceChildren(state?.matrix ? tableauOf(state, trace.steps[done]) : hint("The model is too large to show its tableaux."));
    onMove(done);
  }

  show(0);
  return card("pivots", "Pivots", element("div", { class: "row stepper" }, back, slider, forward, place), words, tableau);
}
