// The model as the service read it, so that a misreading can be seen.

import { card, element, hint } from "./elements.js";
import { count, exactly } from "./numbers.js";

const FORMATS = { json: "JSON", mps: "an MPS file", lp: "an LP file", lp_solve: "lp_solve's format", algebra: "typed algebra" };
const MOST_LINES = 200;
const MOST_TERMS = 50;

const number = (value) => exactly(String(value));

function sumOf(model, terms, constant = 0) {
  const sign = (value) => (value < 0 ? "−" : "+");
  const parts = terms.slice(0, MOST_TERMS).map(([column, value]) =>
    `${sign(value)} ${Math.abs(value) === 1 ? "" : `${Math.abs(value)} `}${model.variables[column]}`);
  if (terms.length > MOST_TERMS) parts.push(`+ ${count(terms.length - MOST_TERMS, "more term")}`);
  if (constant) parts.push(`${sign(constant)} ${Math.abs(constant)}`);
  return parts.join(" ").replace(/^\+ /, "") || "0";
}

function between(lower, sum, upper) {
  if (lower === null) return upper === null ? `${sum} free` : `${sum} ≤ ${number(upper)}`;
  if (upper === null) return `${sum} ≥ ${number(lower)}`;
  return lower === upper ? `${sum} = ${number(lower)}` : `${number(lower)} ≤ ${sum} ≤ ${number(upper)}`;
}

function linesOf(items, lineOf) {
  const lines = items.slice(0, MOST_LINES).map((item, index) => `  ${lineOf(item, index)}`);
  return items.length > MOST_LINES ? [...lines, `  and ${(items.length - MOST_LINES).toLocaleString("en")} more`] : lines;
}

// The model is null if it was too large to fetch, and a result may lack its format.
export function readingCard(model, format) {
  const note = Object.hasOwn(FORMATS, format) && hint(`It was read as ${FORMATS[format]}.`);
  const text = model && [
    `${model.sense === "max" ? "Maximize" : "Minimize"} ${sumOf(model, [...model.cost.entries()].filter(([, value]) => value), model.offset)}`,
    "Subject to",
    ...linesOf(model.rows, ({ name, terms, lower, upper }) => `${name}: ${between(lower, sumOf(model, terms), upper)}`),
    "Bounds",
    ...linesOf(model.bounds, ([lower, upper], column) => (lower === null && upper !== null ? "−∞ < " : "") + between(lower, model.variables[column], upper)),
  ].join("\n");
  return (note || text) && card("reading", "The model, as it was read", note, text && element("pre", { tabindex: 0, "aria-label": "The model, as it was read" }, text));
}
