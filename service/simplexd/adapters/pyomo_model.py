"""Converting a Pyomo model to simplexd's matrix form."""

from __future__ import annotations

from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.core import Block, Constraint, Objective, maximize, value
from pyomo.core.base.component import ActiveComponent
from pyomo.core.base.suffix import Suffix
from pyomo.repn import generate_standard_repn


class Translation:
    """Converts a Pyomo model to simplexd's matrix form, and holds the result as `problem`.

    The attributes `variables` and `constraints` hold the Pyomo objects that correspond to the
    columns and the rows. Fixed variables become constants. The constructor raises
    IncompatibleModelError if the model is not a linear program.
    """

    def __init__(self, model: Any, relax_integrality: bool) -> None:
        _refuse_other_components(model)
        self.variables = ComponentMap()
        self.constraints = list(model.component_data_objects(Constraint, active=True))
        objectives = list(model.component_data_objects(Objective, active=True))
        if len(objectives) > 1:
            raise IncompatibleModelError("The model has more than one active objective.")
        self.has_objective = bool(objectives)
        priced, costs, offset = (
            self._linear(objectives[0], objectives[0].expr) if objectives else ([], [], 0.0)
        )
        rows: list[int] = []
        columns: list[int] = []
        entries: list[float] = []
        sides = np.empty((len(self.constraints), 2))
        for row, constraint in enumerate(self.constraints):
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            own, coefficients, constant = self._linear(constraint, body)
            rows += [row] * len(own)
            columns += own
            entries += coefficients
            sides[row] = _pair(lower, upper) - constant
        integer = next((each for each in self.variables if not each.is_continuous()), None)
        if integer is not None and not relax_integrality:
            raise IncompatibleModelError(
                f"Variable {integer.name} is integer; set the option relax_integrality to relax it."
            )
        cost = np.zeros(len(self.variables))
        cost[priced] = costs
        self.problem = {
            "sense": "max" if objectives and objectives[0].sense == maximize else "min",
            "offset": offset,
            "c": cost,
            "A": {"shape": [len(sides), len(cost)], "row": rows, "col": columns, "data": entries},
            "row_lower": sides[:, 0],
            "row_upper": sides[:, 1],
            "bounds": [_pair(*variable.bounds).tolist() for variable in self.variables],
        }

    def _linear(self, component: Any, expression: Any) -> tuple[list[int], list[float], float]:
        """Return the column indices, coefficients and constant of a linear Pyomo expression.

        A variable that has not been seen before is assigned the next column. If the expression is
        not linear, the error names `component`, the constraint or objective that it belongs to.
        """
        parts = generate_standard_repn(expression, quadratic=False)
        if not parts.is_linear():
            raise IncompatibleModelError(f"{component.name} is not linear.")
        columns = [
            self.variables.setdefault(each, len(self.variables)) for each in parts.linear_vars
        ]
        return (
            columns,
            [float(value(each)) for each in parts.linear_coefs],
            float(value(parts.constant)),
        )


def _pair(lower: float | None, upper: float | None) -> Any:
    return np.array(
        [-np.inf if lower is None else lower, np.inf if upper is None else upper], float
    )


def _refuse_other_components(model: Any) -> None:
    """Raise IncompatibleModelError if a Pyomo model has active parts that an LP cannot express.

    Examples are SOS constraints, disjunctions and logical constraints. Without this check, the
    conversion to an LP would silently ignore them.
    """
    for component in model.component_objects(active=True):
        is_read = component.ctype in (Block, Constraint, Objective, Suffix)
        if (
            isinstance(component, ActiveComponent)
            and not is_read
            and any(each.active for each in component.values())
        ):
            raise IncompatibleModelError(
                f"{component.name} is a {component.ctype.__name__}, which no linear program has."
            )
