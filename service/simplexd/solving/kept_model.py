"""`Model`, a linear program that stays loaded while it is changed and solved again."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from simplexd.editing.arguments import (
    entries_of,
    finite_numbers,
    new_names,
    places_of,
    sides_from,
    with_costs,
    with_sides,
)
from simplexd.editing.edition import Edition
from simplexd.formats.request import read_any, read_options
from simplexd.model.errors import InvalidModelError
from simplexd.model.limits import IN_PROCESS
from simplexd.model.problem import Indices, Problem
from simplexd.model.result import Result
from simplexd.solving.solver import Solver

Places = Any  # an index or a name, or a sequence or an array of them
Numbers = Any  # a number for each, or one for all


class Model:
    """A linear program that keeps its basis and factors between solves.

    Variables and constraints are given by index or by name. A bound of None means no bound. A
    refused edit raises InvalidModelError and changes nothing. A lock makes it safe for threads.
    """

    def __init__(self, problem: Problem | Mapping[str, Any] | str | bytes) -> None:
        """Load any problem that `simplexd.solve` takes. Options included in it become defaults."""
        loaded, options = read_any(problem.problem if isinstance(problem, Model) else problem, {})
        self._defaults = options.changed()
        self._edition = Edition.first(loaded)
        self._solver = Solver(self._edition)
        self._lock = threading.Lock()

    @property
    def problem(self) -> Problem:
        """The model as it now stands. Later edits leave this Problem as it is."""
        return self._edition.problem

    def solve(self, **options: Any) -> Result:
        """Solve from the last basis. Keywords are options, as for `simplexd.solve`."""
        checked = read_options(self._defaults | options if self._defaults else options)
        with self._lock:
            self._solver.change(self._edition)
            return self._solver.solve(checked)

    def change(self, changes: Mapping[str, Any]) -> None:
        """Apply all the edits in `changes`, or none. Its form is that of the HTTP API's PATCH body.

        For example, `{"objective": {"x": 3}}` sets the cost of the variable x to 3.
        """
        from simplexd.editing.changes import apply_changes, changes_from_values

        checked = changes_from_values(changes)
        with self._lock:
            self._edition = apply_changes(self._edition, checked, IN_PROCESS)

    def set_costs(self, indices: Places, values: Numbers) -> None:
        """Set the costs of these variables."""
        with self._lock:
            self._edition = with_costs(self._edition, indices, values)

    def set_bounds(self, indices: Places, lower: Numbers, upper: Numbers) -> None:
        """Set both bounds of these variables."""
        with self._lock:
            self._edition = with_sides(self._edition, False, indices, lower, upper)

    def set_row_bounds(self, indices: Places, lower: Numbers, upper: Numbers) -> None:
        """Set both bounds of these constraints."""
        with self._lock:
            self._edition = with_sides(self._edition, True, indices, lower, upper)

    def set_coefficients(self, rows: Places, columns: Places, values: Numbers) -> None:
        """Set the matrix entry at (rows[k], columns[k]) to values[k]. A zero removes the entry."""
        with self._lock:
            edition = self._edition
            rows = places_of(rows, edition.rows, "rows")
            columns = places_of(columns, edition.columns, "columns")
            if len(rows) != len(columns) and 1 not in (len(rows), len(columns)):
                raise InvalidModelError.at(
                    "columns", f"expected one, or {len(rows):,} like the rows"
                )
            rows, columns = np.broadcast_arrays(rows, columns)
            values = finite_numbers(values, len(rows), "values")
            self._grow_to(edition.with_entries(rows, columns, values))

    def add_rows(
        self,
        matrix: Any,
        lower: Numbers = None,
        upper: Numbers = None,
        names: Iterable[str] | None = None,
    ) -> range:
        """Add constraints, and return their indices.

        `matrix` is dense, sparse, or a list with one mapping per new row, like `[{"x": 2}]`.
        """
        with self._lock:
            edition, first = self._edition, self.problem.rows
            count, (rows, columns, values) = entries_of(matrix, edition.columns)
            lower, upper = sides_from(lower, upper, count)
            edition = edition.extended((), new_names(names, count, edition.rows))
            edition = edition.with_values(slice(first, None), row_lower=lower, row_upper=upper)
            self._grow_to(edition.with_entries(rows + first, columns, values, adds_up=True))
        return range(first, first + count)

    def add_columns(
        self,
        costs: Numbers,
        matrix: Any = None,
        lower: Numbers = 0.0,
        upper: Numbers = None,
        names: Iterable[str] | None = None,
    ) -> range:
        """Add variables, and return their indices.

        `matrix` is dense, sparse, or a list with one mapping per new variable, like `[{"c1": 2}]`.
        """
        with self._lock:
            edition, first = self._edition, self.problem.columns
            if matrix is None:
                names = names if names is None or isinstance(names, str) else list(names)
                priced = len(finite_numbers(costs, None, "costs"))
                matrix = [{}] * (
                    len(names) if isinstance(names, list) and np.ndim(costs) == 0 else priced
                )
            count, (columns, rows, values) = entries_of(matrix, edition.rows)
            costs = finite_numbers(costs, count, "costs")
            lower, upper = sides_from(lower, upper, count)
            edition = edition.extended(new_names(names, count, edition.columns), ())
            edition = edition.with_values(slice(first, None), cost=costs, lower=lower, upper=upper)
            self._grow_to(edition.with_entries(rows, columns + first, values, adds_up=True))
        return range(first, first + count)

    def remove_rows(self, indices: Places) -> None:
        """Remove constraints. Later ones get lower indices, and keep their names."""
        with self._lock:
            self._remove([], places_of(indices, self._edition.rows, "indices"))

    def remove_columns(self, indices: Places) -> None:
        """Remove variables. Later ones get lower indices, and keep their names."""
        with self._lock:
            self._remove(places_of(indices, self._edition.columns, "indices"), [])

    def __repr__(self) -> str:
        problem = self.problem
        return f"<Model {problem.name!r}: {problem.rows} rows, {problem.columns} columns>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the problem and the default options. The copy has no basis, and starts cold."""
        return Model, (self.problem,), {"_defaults": self._defaults}

    def _remove(self, columns: Indices | list[int], rows: Indices | list[int]) -> None:
        is_kept_column = np.ones(self.problem.columns, bool)
        is_kept_row = np.ones(self.problem.rows, bool)
        is_kept_column[columns] = is_kept_row[rows] = False
        self._edition = self._edition.only(is_kept_column, is_kept_row)

    def _grow_to(self, edition: Edition) -> None:
        problem = edition.problem
        IN_PROCESS.check_shape("matrix", problem.rows, problem.columns, problem.nonzeros)
        self._edition = edition
