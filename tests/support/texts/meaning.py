"""What a model demands, in a form that can be compared however it was written down."""

from math import inf


def _rounded(value):
    return float(f"{value:.6g}") + 0.0 if abs(value) < 1e20 else value * inf


def meaning(sense, costs, offset, rows, bounds):
    """Rows are (terms, lower, upper), and `bounds` has a pair for any variable without the usual.

    A row of one variable counts as a bound, and the order and names of rows do not count.
    """
    bounds, sides = dict(bounds), set()
    for terms, lower, upper in rows:
        terms = {name: value for name, value in terms.items() if abs(value) > 1e-12}
        if len(terms) == 1:
            ((name, value),) = terms.items()
            ends = (lower / value, upper / value)[:: 1 if value > 0 else -1]
            now = bounds.get(name, (0, inf))
            bounds[name] = max(now[0], ends[0]), min(now[1], ends[1])
            continue
        for sign, side in ((1, upper), (-1, -lower)):
            if side < 1e20 and (terms or side < 0):
                signed = frozenset((name, _rounded(sign * value)) for name, value in terms.items())
                sides.add((signed, _rounded(side)))
    pairs = {name: tuple(map(_rounded, pair)) for name, pair in bounds.items()}
    return {
        "sense": sense,
        "costs": {name: _rounded(value) for name, value in costs.items() if value},
        "offset": _rounded(offset),
        "sides": sides,
        "bounds": {name: pair for name, pair in pairs.items() if pair != (0, inf)},
    }


def meaning_of(problem):
    names = problem.all_variable_names()
    terms = [{} for _ in range(problem.rows)]
    entries = problem.row_index, problem.entry_columns(), problem.coefficients.tolist()
    for row, column, value in zip(*entries, strict=True):
        terms[row][names[column]] = value
    rows = zip(terms, problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)
    bounds = zip(problem.lower.tolist(), problem.upper.tolist(), strict=True)
    costs = dict(zip(names, problem.cost.tolist(), strict=True))
    return meaning(problem.sense, costs, problem.offset, rows, zip(names, bounds, strict=True))
