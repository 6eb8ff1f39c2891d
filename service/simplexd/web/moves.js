// The moves of a repair, and the problem that they lead to.

const isClose = (value, { to, by }) => Math.abs(value - (to - by)) <= 1e-9 * (Math.abs(to) + Math.abs(by));
// The service gives a new bound in twelve digits or fewer only if it has not rounded it.
const isUnrounded = (bound) => Number(bound.toPrecision(12)) === bound;

// Each bound that moves, as { kind, name, side, to, by }.
export function movesOf({ changes, ...amounts }) {
  const targets = [
    ...changes.constraints.map(({ name, lower, upper }) => ["constraints", name, [lower, upper]]),
    ...Object.entries(changes.bounds).map(([name, pair]) => ["variables", name, pair]),
  ];
  return targets.map(([kind, name, pair]) => {
    const by = amounts[kind][name];
    const [other, to] = by > 0 ? pair : pair.toReversed();
    // The repaired point is at the moved side, so an equation can stay one. If that side was rounded, it becomes a range.
    const staysEquation = other !== null && isClose(other, { to, by }) && isUnrounded(to);
    return { kind, name, pair: staysEquation ? [to, to] : pair, by, side: by > 0 ? "upper" : "lower", to };
  });
}

// The problem, as /v1/convert gave it, after these moves.
export function moved(problem, moves) {
  const copy = structuredClone(problem);
  const rows = new Map(copy.constraints?.map((row) => [row.name, row]));
  for (const { kind, name, pair } of moves) {
    const index = Number(name.slice(1)) - 1; // in the matrix form, of x1 or c1
    if (kind === "variables") Object.defineProperty(copy.bounds, copy.c ? index : name, { value: pair, enumerable: true, writable: true });
    else if (copy.c) [copy.row_lower[index], copy.row_upper[index]] = pair;
    else delete Object.assign(rows.get(name), { lower: pair[0], upper: pair[1] }).equal;
  }
  return copy;
}
