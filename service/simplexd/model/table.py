"""A result as one table, with a row for each variable and then each constraint."""

from __future__ import annotations

from typing import Any, Protocol

# The fields that hold a vector, with whether it runs over the variables.
VECTORS = dict.fromkeys(["solution", "reduced_costs", "alternative"], True)
VECTORS |= dict.fromkeys(["activities", "duals"], False)


class Tabular(Protocol):
    """The part of a Result's interface that this module needs, which avoids a circular import."""

    def __getitem__(self, name: str) -> Any: ...


def names_of(result: Tabular, of_variables: bool) -> list[str]:
    """Return the names of a result's variables if `of_variables`, or else of its constraints.

    If the model has no names, the variables are called x1, x2, ... and the constraints c1, c2, ...
    """
    if (
        names := result["variable_names"] if of_variables else result["constraint_names"]
    ) is not None:
        return list(names)
    vectors = [result[name] for name, kind in VECTORS.items() if kind == of_variables]
    if result["basis"] is not None:
        vectors.append(result["basis"].variables if of_variables else result["basis"].constraints)
    if result["ranging"] is not None:
        vectors.append(result["ranging"].cost if of_variables else result["ranging"].rhs)
    count = next((len(vector) for vector in vectors if vector is not None), 0)
    return [f"{'x' if of_variables else 'c'}{number}" for number in range(1, count + 1)]


def table_of(result: Tabular) -> dict[str, list[Any]]:
    """Return a result as a table, with a row for each variable and then each constraint.

    The table is a dict from a column's heading, such as "value" or "dual", to the list of its
    cells. A cell that has no value is None.
    """
    variables, constraints = names_of(result, True), names_of(result, False)

    def column(of_variables: Any, of_constraints: Any) -> list[Any]:
        parts = ((of_variables, variables), (of_constraints, constraints))
        return [
            cell
            for vector, names in parts
            for cell in ([None] * len(names) if vector is None else vector.tolist())
        ]

    basis, ranging = result["basis"], result["ranging"]
    table = {
        "kind": ["variable"] * len(variables) + ["constraint"] * len(constraints),
        "name": variables + constraints,
        "value": column(result["solution"], result["activities"]),
        "reduced_cost": column(result["reduced_costs"], None),
        "dual": column(None, result["duals"]),
        "basis": column(basis and basis.variables, basis and basis.constraints),
    }
    for end, heading in enumerate(("range_low", "range_high") if ranging else ()):
        assert ranging is not None
        table[heading] = column(
            ranging.cost.reshape(-1, 2)[:, end], ranging.rhs.reshape(-1, 2)[:, end]
        )
    return table | {"status": [result["status"]] * len(table["name"])}
