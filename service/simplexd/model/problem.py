"""`Problem`, the validated linear program that every part of simplexd takes."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import IN_PROCESS

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Sense = Literal["min", "max"]
ModelFormat = Literal["json", "mps", "lp", "lp_solve", "algebra"]

# A bound of this size or more is infinite. Costs and coefficients are taken as they are.
INFINITE = 1e20

_FLOAT_FIELDS = ("cost", "lower", "upper", "row_lower", "row_upper", "coefficients")
_ARRAY_FIELDS = (*_FLOAT_FIELDS, "column_start", "row_index")


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """An immutable linear program, with its matrix in compressed sparse column form.

    Optimise cost.x + offset with row_lower <= Ax <= row_upper and lower <= x <= upper.

    Column j of A holds `coefficients[k]` in row `row_index[k]`, for k from `column_start[j]` up to
    `column_start[j + 1]`, in increasing order of row. The constructor validates every field and
    keeps read-only copies, since compiled code uses these indices unchecked. Use
    `dataclasses.replace` to make a changed problem.

    If no names are given, the variables are called x1, x2, ... and the constraints c1, c2, ..., and
    JSON results hold arrays instead of objects keyed by name. `format` is the format, such as
    `mps`, from which the problem was parsed, or None if it was built directly.
    """

    cost: Floats
    lower: Floats
    upper: Floats
    row_lower: Floats
    row_upper: Floats
    column_start: Indices
    row_index: Indices
    coefficients: Floats
    sense: Sense = "min"
    offset: float = 0.0
    name: str = ""
    variable_names: tuple[str, ...] | None = field(default=None, repr=False)
    constraint_names: tuple[str, ...] | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    format: ModelFormat | None = None

    def __post_init__(self) -> None:
        for name in _FLOAT_FIELDS:
            self._set(name, np.array(getattr(self, name), np.float64))
        for name in ("column_start", "row_index"):
            self._set(name, _as_indices(name, getattr(self, name)))
        self._check_shapes()
        self._check_indices()
        self._check_numbers()
        _seal(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Validate a copied or unpickled problem, and make its arrays read-only."""
        vars(self).update(state)
        self.__post_init__()

    @classmethod
    def already_checked(cls, fields: dict[str, Any]) -> Problem:
        """Build a problem from `fields` without validating or copying them.

        This is for internal use, by a parser that has already validated the data. The arrays become
        read-only, and must not be shared with other code.
        """
        problem = object.__new__(cls)
        vars(problem).update(fields)
        _seal(fields)
        return problem

    def already_changed(self, fields: dict[str, Any]) -> Problem:
        """Return a copy of the problem with some fields replaced, without validating them.

        This is for internal use only. The given arrays are not copied, and become read-only.
        """
        problem = object.__new__(Problem)
        object.__setattr__(problem, "__dict__", self.__dict__ | fields)
        for value in fields.values():
            if type(value) is np.ndarray:
                value.setflags(False)  # type: ignore[call-arg]  # the keyword is slower
        return problem

    @property
    def rows(self) -> int:
        return len(self.row_lower)

    @property
    def columns(self) -> int:
        return len(self.cost)

    @property
    def nonzeros(self) -> int:
        return len(self.coefficients)

    def variable_name(self, column: int) -> str:
        return f"x{column + 1}" if self.variable_names is None else self.variable_names[column]

    def constraint_name(self, row: int) -> str:
        return f"c{row + 1}" if self.constraint_names is None else self.constraint_names[row]

    def all_variable_names(self) -> tuple[str, ...]:
        return self.variable_names or tuple(map(self.variable_name, range(self.columns)))

    def all_constraint_names(self) -> tuple[str, ...]:
        return self.constraint_names or tuple(map(self.constraint_name, range(self.rows)))

    def entry_columns(self) -> NDArray[np.intp]:
        """The column index of each matrix entry, the counterpart of `row_index`."""
        return np.repeat(np.arange(self.columns), np.diff(self.column_start))

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _check_shapes(self) -> None:
        columns, rows, nonzeros = self.cost.size, self.row_lower.size, self.coefficients.size
        IN_PROCESS.check_shape("problem", rows, columns, nonzeros)
        for name, length in (
            ("cost", columns),
            ("lower", columns),
            ("upper", columns),
            ("row_lower", rows),
            ("row_upper", rows),
            ("column_start", columns + 1),
            ("row_index", nonzeros),
            ("coefficients", nonzeros),
        ):
            if getattr(self, name).shape != (length,):
                raise InvalidModelError.at(name, f"expected a flat array of {length} entries")
        for name, length in (("variable_names", columns), ("constraint_names", rows)):
            names = getattr(self, name)
            if names is not None:
                self._set(name, tuple(names))
                if len(names) != length or len(set(names)) != length:
                    raise InvalidModelError.at(name, f"expected {length} different names")
        if self.sense not in ("min", "max"):
            raise InvalidModelError.at("sense", "expected 'min' or 'max'")

    def _check_indices(self) -> None:
        """Check that `column_start` and `row_index` form a valid matrix with sorted columns."""
        start, index = self.column_start, self.row_index
        if start[0] != 0 or start[-1] != len(index) or (start[1:] < start[:-1]).any():
            raise InvalidModelError.at("column_start", "must rise from 0 to the number of entries")
        if len(index) == 0:
            return
        if index.min() < 0 or index.max() >= self.rows:
            raise InvalidModelError.at("row_index", f"must lie between 0 and {self.rows - 1}")
        may_precede = np.ones(len(index) + 1, bool)
        np.greater(index[1:], index[:-1], out=may_precede[1:-1])
        may_precede[start] = True
        if not may_precede.all():
            raise InvalidModelError.at("row_index", "must rise within each column")

    def _check_numbers(self) -> None:
        """Validate the problem's numbers, and make bounds of magnitude 1e20 or more infinite.

        Costs, matrix entries and the objective's constant must be finite. No bound may be NaN, no
        lower bound may be +infinity, and no upper bound may be -infinity.
        """
        not_finite = "must be a finite number"
        if not abs(self.offset) < np.inf:
            raise InvalidModelError.at("offset", f"the objective's constant {not_finite}")
        if (column := _first_false(np.isfinite(self.cost))) is not None:
            raise InvalidModelError.at(self._variable(column), f"its cost {not_finite}")
        if (entry := _first_false(np.isfinite(self.coefficients))) is not None:
            column = int(np.searchsorted(self.column_start, entry, side="right")) - 1
            raise InvalidModelError.at(
                self._constraint(self.row_index[entry]),
                f"the coefficient of {self._variable(column)} {not_finite}",
            )
        for lower, upper, locate in (
            (self.lower, self.upper, self._variable),
            (self.row_lower, self.row_upper, self._constraint),
        ):
            if (place := _first_false(lower < INFINITE)) is not None:
                raise InvalidModelError.at(
                    locate(place), "a lower bound cannot be NaN or +infinity"
                )
            if (place := _first_false(upper > -INFINITE)) is not None:
                raise InvalidModelError.at(
                    locate(place), "an upper bound cannot be NaN or -infinity"
                )
            lower[lower <= -INFINITE] = -np.inf
            upper[upper >= INFINITE] = np.inf

    def _variable(self, column: int) -> str:
        return f"variable {quote(self.variable_name(column))}"

    def _constraint(self, row: int) -> str:
        return f"constraint {quote(self.constraint_name(row))}"


def _seal(fields: dict[str, Any]) -> None:
    """Make a problem's arrays read-only."""
    for name in _ARRAY_FIELDS:
        fields[name].setflags(False)


def _as_indices(name: str, values: Any) -> Indices:
    """Copy `values` to 32-bit integers, refusing any that the conversion would change."""
    given = np.asarray(values)
    indices = given.astype(np.int32)
    if given.dtype != np.int32 and (given != indices).any():
        raise InvalidModelError.at(name, "must hold whole numbers that fit in 32 bits")
    return indices


def _first_false(holds: NDArray[np.bool_]) -> int | None:
    return None if holds.all() else int(holds.argmin())
