// One tableau as a table, in which a pivot can be chosen by mouse or by keyboard.

import { button, element, scroller } from "./elements.js";
import { fraction } from "./numbers.js";

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// "slack:wood" may break after its colon, which keeps the columns narrow.
const breakable = (name) => name.split(/(?<=:)/).flatMap((part) => [part, element("wbr")]);

// The buttons are one stop for Tab, and the arrow keys move among them. The first row is the heads.
function gridOf(state, choose) {
  let current;
  const grid = [null, ...state.basic].map((leaving, i) => state.columns.map((entering, j) => {
    const value = leaving === null ? null : fraction(state.matrix[i - 1][j]);
    return button(value ?? breakable(entering), () => choose({ entering, ...(leaving !== null && { leaving }) }), {
      tabindex: -1,
      "aria-label": leaving === null ? `${entering} enters` : `${value}: ${entering} enters, ${leaving} leaves`,
      focus: () => {
        current.tabIndex = -1;
        (current = grid[i][j]).tabIndex = 0;
      },
      keydown: (event) => {
        if (!MOVES[event.key]) return;
        event.preventDefault();
        grid[i + MOVES[event.key][0]]?.[j + MOVES[event.key][1]]?.focus();
      },
    });
  }));
  (current = grid[0][0]).tabIndex = 0;
  return grid;
}

// `next` is the pivot to point out, if any. Without `choose`, the table is only to be read.
export function tableauOf(state, next, isDual, choose) {
  const column = next ? state.columns.indexOf(next.entering) : -1;
  const row = next ? state.basic.indexOf(next.leaving) : -1;
  const ratios = next && state.ratios;
  const byRow = Boolean(ratios) && !isDual && ratios.length === state.basic.length;
  const [heads, ...entries] = choose ? gridOf(state, choose) : [state.columns.map(breakable), ...state.matrix.map((values) => values.map(fraction))];
  const style = (i, j) => (i === row && j === column ? "pivot" : i === row || j === column ? "crossed" : undefined);
  const line = (name, i, cells, [value = undefined, ratio = undefined], kind) => element("tr", { class: kind },
    element("th", { scope: "row", class: style(i, null) }, breakable(name)),
    cells.map((cell, j) => element("td", { class: style(i, j) }, cell)),
    [value, ...(byRow ? [ratio] : [])].map((text) => element("td", { class: `side ${style(i, null) ?? ""}` }, text)));
  const head = (content, kind = "wraps") => element("th", { scope: "col", class: kind }, content);
  const box = scroller("Tableau", element("table", { class: "tableau" },
    element("thead", {}, element("tr", {}, head("Basic"), heads.map((content) => head(content)), head("Value", "side"), byRow && head("Ratio", "side"))),
    element("tbody", {},
      state.basic.map((name, i) => line(name, i, entries[i], [fraction(state.values[i]), byRow && fraction(ratios[i])])),
      line("Reduced cost", null, state.reduced_costs.map(fraction), [], "costs"),
      ratios && !byRow && line("Ratio", null, ratios.map(fraction), []),
      line(state.phase === 1 ? "Infeasible by" : "Objective", null, state.columns.map(() => ""), [fraction(state.objective)], "objective"))));
  if (choose) box.tabIndex = -1;
  return box;
}

// Scrolls a tableau sideways, if the columns that stay in view would cover its pivot.
export function revealPivot(box) {
  const [pivot, side] = [".pivot", ".side"].map((selector) => box.querySelector(selector)?.getBoundingClientRect());
  if (pivot) box.scrollLeft += Math.max(0, pivot.right - side.left);
}
