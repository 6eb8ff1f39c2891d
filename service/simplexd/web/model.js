// The model as /v1/convert describes it, and a result's vectors, in one shape for both JSON forms.

const numbered = (prefix, length) => Array.from({ length }, (_, index) => `${prefix}${index + 1}`);
const own = (object, name, absent) => (Object.hasOwn(object, name) ? object[name] : absent);

// Rows are { name, terms: [[column, coefficient]], lower, upper }, with null for no bound.
export function modelFrom(problem) {
  if (problem.c) {
    const rows = numbered("c", problem.row_lower.length).map((name, row) =>
      ({ name, terms: [], lower: problem.row_lower[row], upper: problem.row_upper[row] }));
    problem.A.data.forEach((value, entry) => rows[problem.A.row[entry]].terms.push([problem.A.col[entry], value]));
    return { sense: problem.sense, offset: problem.offset, variables: numbered("x", problem.c.length), cost: problem.c, bounds: problem.bounds, rows };
  }
  const columns = new Map(problem.variables.map((name, column) => [name, column]));
  return {
    sense: problem.sense,
    offset: problem.offset,
    variables: problem.variables,
    cost: problem.variables.map((name) => own(problem.objective, name, 0)),
    bounds: problem.variables.map((name) => own(problem.bounds, name, [0, null])),
    rows: problem.constraints.map((row) => ({
      name: row.name,
      terms: Object.entries(row.terms).map(([name, value]) => [columns.get(name), value]),
      lower: row.equal ?? row.lower ?? null,
      upper: row.equal ?? row.upper ?? null,
    })),
  };
}

export const namesOf = (vector, prefix) => (Array.isArray(vector) ? numbered(prefix, vector.length) : Object.keys(vector));

export const optimumOf = (model) => ({ max: "maximum", min: "minimum" })[model?.sense] ?? "best objective";

// A result's vector by variable, as an array.
export const pointOf = (model, vector) => model.variables.map((name, column) => entryOf(vector, column, name));

export const entryOf = (vector, index, name) => (Array.isArray(vector) ? vector[index] : vector[name]);
