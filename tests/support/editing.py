"""Random edits of every kind, made on a dense mirror of a model and written as `changes`."""

import numpy as np

from tests.support.models import INF, build, matrix_of

KINDS = ["cost", "bound", "side", "entry", "row", "column", "drop_row", "drop_column", "sense"]
NUMBERS_ONLY = KINDS[:3]


def _json(bound):
    return None if abs(bound) == INF else float(bound)


class Mirror:
    """A model as plain dicts, which shares no code with the product's editing.

    Most edits keep a hidden point feasible. The others make the model infeasible for a while.
    """

    def __init__(self, problem, seed, most=30):
        self.random, self.most, self.count = np.random.default_rng(seed), most, 0
        names, rows = problem.all_variable_names(), problem.all_constraint_names()
        dense = matrix_of(problem).toarray().tolist()
        self.sense, self.offset = problem.sense, problem.offset
        self.cost = dict(zip(names, problem.cost.tolist(), strict=True))
        self.bounds = dict(zip(names, zip(problem.lower, problem.upper, strict=True), strict=True))
        self.sides = dict(
            zip(rows, zip(problem.row_lower, problem.row_upper, strict=True), strict=True)
        )
        self.terms = {
            row: dict(zip(names, line, strict=True)) for row, line in zip(rows, dense, strict=True)
        }
        self.point = {name: float(np.clip(1, *ends)) for name, ends in self.bounds.items()}

    def problem(self):
        matrix = [[line.get(name, 0.0) for name in self.cost] for line in self.terms.values()]
        sides, bounds = (
            np.reshape(list(each.values()), (-1, 2)).T for each in (self.sides, self.bounds)
        )
        return build(
            list(self.cost.values()), matrix, *sides, *bounds, sense=self.sense, offset=self.offset
        )

    def edit(self, kinds=KINDS):
        """Make one edit, and return its changes."""
        kind = str(self.random.choice(kinds))
        if len(self.cost) < 3 or len(self.sides) < 2:
            kind = "column" if len(self.cost) < 3 else "row"
        elif (
            kind in ("row", "column")
            and len(self.sides if kind == "row" else self.cost) >= self.most
        ):
            kind = f"drop_{kind}"
        return getattr(self, f"_{kind}")()

    def _number(self):
        return float(self.random.integers(-40, 41) / self.random.choice([1, 4, 10, 7]))

    def _some(self, names, most=3):
        count = min(self.random.integers(1, most + 1), len(names))
        return self.random.choice(list(names), count, replace=False).tolist()

    def _around(self, value):
        below, above = (self.random.choice([0, 1, 2.5, 10, 10, INF]) for _ in range(2))
        if self.random.random() < 0.04:
            value += self._number()
        return (
            (value + 1, value) if self.random.random() < 0.003 else (value - below, value + above)
        )

    def _mend(self, row):
        """Put a row's sides around the point, and return them as a change."""
        value = sum(factor * self.point.get(name, 0) for name, factor in self.terms[row].items())
        lower, upper = self.sides[row] = self._around(round(value, 9))
        return {"name": row, "lower": _json(lower), "upper": _json(upper)}

    def _cost(self):
        given = {name: self._number() for name in self._some(self.cost)}
        self.cost |= given
        return {"objective": given}

    def _bound(self):
        given = {name: self._around(self.point[name]) for name in self._some(self.cost)}
        self.bounds |= given
        return {"bounds": {name: list(map(_json, ends)) for name, ends in given.items()}}

    def _side(self):
        return {"constraints": [self._mend(row) for row in self._some(self.sides)]}

    def _entry(self):
        [row] = self._some(self.sides, 1)
        terms = {
            name: self._number() * (self.random.random() < 0.7) for name in self._some(self.cost)
        }
        self.terms[row] |= terms
        return {"constraints": [self._mend(row) | {"terms": terms}]}

    def _row(self):
        self.count += 1
        row = f"row {self.count}"
        self.terms[row] = {name: self._number() for name in self._some(self.cost, 5)}
        return {"constraints": [self._mend(row) | {"terms": dict(self.terms[row])}]}

    def _column(self):
        self.count += 1
        name = f"column {self.count}"
        self.point[name], self.cost[name], self.bounds[name] = 0.0, self._number(), self._around(0)
        rows = self._some(self.sides, 4) if self.sides else []
        for row in rows:
            self.terms[row][name] = self._number()
        return {
            "variables": [name],
            "objective": {name: self.cost[name]},
            "bounds": {name: list(map(_json, self.bounds[name]))},
            "constraints": [{"name": row, "terms": {name: self.terms[row][name]}} for row in rows],
        }

    def _drop_row(self):
        rows = self._some(self.sides, 1)
        for row in rows:
            del self.sides[row], self.terms[row]
        return {"remove": {"constraints": rows}}

    def _drop_column(self):
        [name] = self._some(self.cost, 1)
        del self.cost[name], self.bounds[name], self.point[name]
        rows = [row for row, line in self.terms.items() if line.pop(name, 0)]
        return {"remove": {"variables": [name]}, "constraints": [self._mend(row) for row in rows]}

    def _sense(self):
        self.sense, self.offset = str(self.random.choice(["min", "max"])), self._number()
        return {"sense": self.sense, "offset": self.offset}
