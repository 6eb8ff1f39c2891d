"""Reading a MathOpt request into a problem and its options."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError
from pydantic.alias_generators import to_camel

from simplexd.formats.assembly import Assembly
from simplexd.formats.body.reader import Body
from simplexd.formats.json.parser import parse_json
from simplexd.formats.mathopt.schema import (
    LinearConstraints,
    MathOptModel,
    SolveMathOptModelRequest,
    SparseBasisStatusVector,
)
from simplexd.formats.request import read_options
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.limits import Limits
from simplexd.model.locations import location_of
from simplexd.model.options import Options
from simplexd.model.problem import Problem

BASIS_STATUSES = {
    "basic": "BASIS_STATUS_BASIC",
    "lower": "BASIS_STATUS_AT_LOWER_BOUND",
    "upper": "BASIS_STATUS_AT_UPPER_BOUND",
    "zero": "BASIS_STATUS_FREE",
}
_STATES = {status: state for state, status in BASIS_STATUSES.items()}
_METHODS = {
    "LP_ALGORITHM_UNSPECIFIED": "auto",
    "LP_ALGORITHM_PRIMAL_SIMPLEX": "primal",
    "LP_ALGORITHM_DUAL_SIMPLEX": "dual",
    "LP_ALGORITHM_BARRIER": "interior_point",
}
_SWITCHES = {"EMPHASIS_UNSPECIFIED": None, "EMPHASIS_OFF": False}
_NOT_LINEAR = [name for name, field in MathOptModel.model_fields.items() if field.default == {}]


def read_mathopt(body: Body, limits: Limits) -> tuple[SolveMathOptModelRequest, Problem, Options]:
    """Parse the body of a MathOpt request, and return the validated request, problem and options.

    In the returned Problem, the name of each variable and constraint is its MathOpt id. The names
    in the request are not used, because MathOpt allows duplicate names.
    """
    warnings = list(body.warnings)
    try:
        request = SolveMathOptModelRequest.model_validate(parse_json(body.data))
    except ValidationError as error:
        fault = error.errors(include_input=False)[0]
        raise InvalidModelError.at(location_of(fault["loc"]), fault["msg"]) from None
    options = _options(request, warnings)
    return request, _problem(request.model, limits, warnings), options


def _options(request: SolveMathOptModelRequest, warnings: list[str]) -> Options:
    """Convert a MathOpt request's solve parameters to simplexd's solver options.

    A message is added to `warnings` for each parameter that simplexd ignores.
    """
    given, basis = request.parameters, request.model_parameters.initial_basis
    unused = [*(given.model_extra or {}), *(request.model_parameters.model_extra or {})]
    unused += ["lpAlgorithm"] * (given.lp_algorithm not in _METHODS) + [*request.resources]
    warnings += [f"The parameter {quote(name)} is not used by simplexd." for name in unused]

    def states(vector: SparseBasisStatusVector) -> dict[str, str]:
        pairs = zip(vector.ids, vector.values, strict=False)
        return {str(key): _STATES.get(status, "lower") for key, status in pairs}

    return read_options(
        {
            "method": _METHODS.get(given.lp_algorithm, "auto"),
            "presolve": _SWITCHES.get(given.presolve, True),
            "scaling": _SWITCHES.get(given.scaling, True),
            "max_iterations": given.iteration_limit,
            "time_limit": max(float(given.time_limit[:-1]), 1e-9) if given.time_limit else None,
            "seed": max(given.random_seed, 0),
            "basis": basis
            and {
                "variables": states(basis.variable_status),
                "constraints": states(basis.constraint_status),
            },
        }
    )


def _problem(model: MathOptModel, limits: Limits, warnings: list[str]) -> Problem:
    _refuse_what_is_not_linear(model)
    columns = _numbered("model.variables", model.variables)
    rows = _numbered("model.linearConstraints", model.linear_constraints)
    matrix, objective = model.linear_constraint_matrix, model.objective.linear_coefficients
    limits.check_shape("model", len(rows), len(columns), len(matrix.coefficients))
    place = "model.linearConstraintMatrix"
    assembly = Assembly()
    assembly.add_lists(
        0,
        _indices(f"{place}.rowIds", matrix.row_ids, rows, matrix.coefficients),
        _indices(f"{place}.columnIds", matrix.column_ids, columns, matrix.coefficients),
        matrix.coefficients,
    )
    cost = [0.0] * len(columns)
    priced = _indices(
        "model.objective.linearCoefficients.ids", objective.ids, columns, objective.values
    )
    for column, value in zip(priced, objective.values, strict=True):
        cost[column] += value
    return assembly.problem(
        cost,
        (model.variables.lower_bounds, model.variables.upper_bounds),
        (model.linear_constraints.lower_bounds, model.linear_constraints.upper_bounds),
        warnings,
        name=model.name,
        sense="max" if model.objective.maximize else "min",
        offset=model.objective.offset,
        variable_names=tuple(map(str, columns)),
        constraint_names=tuple(map(str, rows)),
    )


def _refuse_what_is_not_linear(model: MathOptModel) -> None:
    found = [f"model.{to_camel(name)}" for name in _NOT_LINEAR if getattr(model, name)]
    if any(model.objective.quadratic_coefficients.coefficients):
        found.append("model.objective.quadraticCoefficients")
    if found:
        raise InvalidModelError.at(found[0], "simplexd solves only linear programs")
    if any(model.variables.integers):
        index = model.variables.integers.index(True)
        name = quote("".join(model.variables.names[index : index + 1]))
        message = f"variable {name} is integer, and simplexd solves only continuous models"
        raise InvalidModelError.at(f"model.variables.integers[{index}]", message)


def _numbered(location: str, axis: LinearConstraints) -> dict[int, int]:
    """Map the MathOpt ids of the variables or constraints in `axis` to their indices.

    Raises unless the ids are distinct and each has a lower and an upper bound.
    """
    numbers = {key: number for number, key in enumerate(axis.ids)}
    if not len(numbers) == len(axis.ids) == len(axis.lower_bounds) == len(axis.upper_bounds):
        raise InvalidModelError.at(location, "needs different ids, and two bounds for each")
    return numbers


def _indices(
    location: str, ids: list[int], numbers: dict[int, int], values: Sequence[Any]
) -> list[int]:
    """Convert MathOpt `ids` to row or column indices, by looking each up in `numbers`.

    `values` holds the coefficients that go with the ids. Raises, naming the field `location`, if
    `ids` and `values` differ in length or if an id is not in `numbers`.
    """
    if len(ids) != len(values):
        raise InvalidModelError.at(location, f"has {len(ids)} ids for {len(values)} values")
    try:
        return [numbers[key] for key in ids]
    except KeyError as error:
        raise InvalidModelError.at(location, f"the id {error} is not declared") from None
