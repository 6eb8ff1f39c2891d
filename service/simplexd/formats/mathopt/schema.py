"""The pydantic models of a MathOpt solve request.

As protocol buffers allow in JSON, numbers may be strings and field names may be in snake case.
"""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field
from pydantic.alias_generators import to_camel

Ids = Annotated[list[int], Field(fail_fast=True)]
Doubles = Annotated[list[float], Field(fail_fast=True)]
Emphasis = Literal[
    "EMPHASIS_UNSPECIFIED",
    "EMPHASIS_OFF",
    "EMPHASIS_LOW",
    "EMPHASIS_MEDIUM",
    "EMPHASIS_HIGH",
    "EMPHASIS_VERY_HIGH",
]


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", alias_generator=to_camel, populate_by_name=True)


class SparseDoubleVector(Message):
    ids: Ids = []
    values: Doubles = []


class SparseDoubleMatrix(Message):
    row_ids: Ids = []
    column_ids: Ids = []
    coefficients: Doubles = []


class LinearConstraints(Message):
    ids: Ids = []
    lower_bounds: Doubles = []
    upper_bounds: Doubles = []
    names: list[str] = []


class Variables(LinearConstraints):
    integers: list[bool] = []


class MathOptObjective(Message):
    maximize: bool = False
    offset: float = 0.0
    linear_coefficients: SparseDoubleVector = SparseDoubleVector()
    quadratic_coefficients: SparseDoubleMatrix = SparseDoubleMatrix()
    name: str = ""
    priority: int = 0


class MathOptModel(Message):
    """An optimisation model in MathOpt's format, which must be a linear program.

    A model with auxiliary objectives, or with quadratic, cone, SOS or indicator constraints, is
    refused with an error that names the field.
    """

    name: str = ""
    variables: Variables = Variables()
    objective: MathOptObjective = MathOptObjective()
    linear_constraints: LinearConstraints = LinearConstraints()
    linear_constraint_matrix: SparseDoubleMatrix = SparseDoubleMatrix()
    auxiliary_objectives: dict[str, Any] = {}
    quadratic_constraints: dict[str, Any] = {}
    second_order_cone_constraints: dict[str, Any] = {}
    sos1_constraints: dict[str, Any] = {}
    sos2_constraints: dict[str, Any] = {}
    indicator_constraints: dict[str, Any] = {}


class SolveParameters(Message):
    """The MathOpt solve parameters that simplexd supports.

    Any other parameter is accepted but ignored, and is named in the reply's `messages`.
    """

    model_config = ConfigDict(extra="allow")

    time_limit: Annotated[str, Field(pattern=r"^[0-9]{1,12}(\.[0-9]{1,9})?s$")] | None = None
    iteration_limit: int | None = None
    random_seed: int = 0
    enable_output: bool = False
    lp_algorithm: str = "LP_ALGORITHM_UNSPECIFIED"
    presolve: Emphasis = "EMPHASIS_UNSPECIFIED"
    scaling: Emphasis = "EMPHASIS_UNSPECIFIED"


class SparseVectorFilter(Message):
    skip_zero_values: bool = False
    filter_by_ids: bool = False
    filtered_ids: Ids = []


class SparseBasisStatusVector(Message):
    ids: Ids = []
    values: list[str] = []


class MathOptBasis(Message):
    constraint_status: SparseBasisStatusVector = SparseBasisStatusVector()
    variable_status: SparseBasisStatusVector = SparseBasisStatusVector()
    basic_dual_feasibility: str = ""


class ModelSolveParameters(Message):
    model_config = ConfigDict(extra="allow")

    variable_values_filter: SparseVectorFilter = SparseVectorFilter()
    dual_values_filter: SparseVectorFilter = SparseVectorFilter()
    reduced_costs_filter: SparseVectorFilter = SparseVectorFilter()
    initial_basis: MathOptBasis | None = None


class SolveMathOptModelRequest(Message):
    """A request to solve a MathOpt model. simplexd solves it, whatever `solverType` asks for."""

    solver_type: str = ""
    model: MathOptModel
    resources: dict[str, Any] = {}
    parameters: SolveParameters = SolveParameters()
    model_parameters: ModelSolveParameters = ModelSolveParameters()
