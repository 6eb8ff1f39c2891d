"""The pydantic models of a JSON request, used for validation and for the OpenAPI schema."""

from __future__ import annotations

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    GetPydanticSchema,
    Tag,
    WithJsonSchema,
)
from pydantic_core import core_schema

from simplexd.formats.json.arrays import or_array
from simplexd.formats.naming import SENSES
from simplexd.model.options import Options
from simplexd.model.problem import INFINITE, Floats, Sense

# A million bad entries would otherwise make a million errors.
FIRST_FAULT_ONLY = Field(fail_fast=True)

_INFINITIES = ("inf", "Inf", "INF", "infinity", "Infinity", "INFINITY")


def _bound(signs: tuple[str, ...], **limit: float) -> tuple[GetPydanticSchema, WithJsonSchema]:
    """Return two schemas for a lower or upper bound: one to validate it, and one to document it.

    A valid bound is null, a number other than NaN, or a string that spells infinity. `signs` lists
    the signs allowed in that string, so ("-",) allows "-inf". `limit` is passed to pydantic to
    restrict the number. For example, `lt=inf` rules out plus infinity.
    """
    words = [sign + word for sign in signs for word in _INFINITIES]
    choices: list[Any] = [
        core_schema.float_schema(strict=True, **limit),  # type: ignore[arg-type]
        core_schema.no_info_after_validator_function(float, core_schema.literal_schema(words)),
    ]
    union = core_schema.union_schema(
        choices,
        mode="left_to_right",
        custom_error_type="bound",
        custom_error_message=f'expected a finite number, or null or "{words[0]}" for no bound',
    )
    shown = {
        "description": "null, an infinity, or a size of 1e20 or more means no bound.",
        "anyOf": [{"type": ["number", "null"]}, {"type": "string", "enum": words}],
    }
    return GetPydanticSchema(lambda *_: core_schema.nullable_schema(union)), WithJsonSchema(shown)


def _sense_schema(*_: Any) -> core_schema.CoreSchema:
    spelling = core_schema.chain_schema(
        [
            core_schema.str_schema(strict=True, to_lower=True, strip_whitespace=True),
            core_schema.literal_schema(list(SENSES)),
            core_schema.no_info_plain_validator_function(SENSES.get),
        ]
    )
    return core_schema.custom_error_schema(
        spelling, "sense", custom_error_message="expected 'min' or 'max'"
    )


def _are_finite(array: Floats) -> Any:
    return np.isfinite([array.max(), array.min()])


def _are_bound_pairs(array: Floats) -> Any:
    is_paired = array.shape[-1] == 2
    return np.bool_(is_paired) and (array[..., 0] < INFINITE) & (array[..., 1] > -INFINITE)


Number = Annotated[float, Field(allow_inf_nan=False)]
Target = Annotated[float, Field(gt=-INFINITE, lt=INFINITE)]  # an equation's right-hand side
Targets = Annotated[
    list[Target], FIRST_FAULT_ONLY, or_array(1, lambda array: abs(array) < INFINITE)
]
DenseRow = Annotated[list[Number], FIRST_FAULT_ONLY]
Numbers = Annotated[DenseRow, or_array(1, _are_finite)]
_LOWER, _LOWER_SHOWN = _bound(("-",), lt=INFINITE)
_UPPER, _UPPER_SHOWN = _bound(("", "+"), gt=-INFINITE)
Lower = Annotated[float | None, _LOWER, _LOWER_SHOWN]
Upper = Annotated[float | None, _UPPER, _UPPER_SHOWN]
Lowers = Annotated[list[Lower], FIRST_FAULT_ONLY, or_array(1, lambda array: array < INFINITE)]
Uppers = Annotated[list[Upper], FIRST_FAULT_ONLY, or_array(1, lambda array: array > -INFINITE)]
BoundPair = Annotated[tuple[Lower, Upper], Field(strict=False)]
Name = Annotated[str, Field(min_length=1)]
Terms = Annotated[dict[Name, Number], FIRST_FAULT_ONLY]
Names = Annotated[list[Name], FIRST_FAULT_ONLY]
Bounds = Annotated[dict[Name, BoundPair], FIRST_FAULT_ONLY]
Index = Annotated[int, Field(ge=0, le=2**62)]
IndexList = Annotated[
    list[Index], FIRST_FAULT_ONLY, or_array(1, lambda array: array >= 0, whole=True)
]
Shape = Annotated[list[Index], Field(min_length=2, max_length=2, fail_fast=True)]
SenseWord = Annotated[
    Sense,
    GetPydanticSchema(_sense_schema),
    WithJsonSchema({"type": "string", "enum": list(SENSES), "description": "In any case."}),
]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, use_attribute_docstrings=True)


class CsrMatrix(Strict):
    """A sparse matrix in compressed sparse row (CSR) form. Indices start at 0.

    Row i holds data[k] in column indices[k], for indptr[i] <= k < indptr[i + 1].
    """

    shape: Shape
    indptr: IndexList
    indices: IndexList
    data: Numbers


class CooMatrix(Strict):
    """A sparse matrix in coordinate (COO) form. Indices start at 0.

    data[k] is in row row[k] and column col[k]. Repeated entries are summed.
    """

    shape: Shape
    row: IndexList
    col: IndexList
    data: Numbers


def _matrix_layout(value: Any) -> str | None:
    if isinstance(value, dict):
        return "<csr>" if "indptr" in value or "indices" in value else "<coo>"
    return "<rows>" if isinstance(value, list | np.ndarray) else None


def _bounds_layout(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return "<each>"
    is_nested = isinstance(value, list) and (not value or isinstance(value[0], list))
    return "<each>" if is_nested else "<all>"


# Tags are in angle brackets so that they can be told from field names in an error's location.
Matrix = Annotated[
    Annotated[list[DenseRow], FIRST_FAULT_ONLY, or_array(2, _are_finite), Tag("<rows>")]
    | Annotated[CsrMatrix, Tag("<csr>")]
    | Annotated[CooMatrix, Tag("<coo>")],
    Discriminator(
        _matrix_layout,
        custom_error_type="matrix",
        custom_error_message="expected a list of rows, or a CSR or COO object",
    ),
]
MatrixBounds = Annotated[
    Annotated[BoundPair, Tag("<all>")]
    | Annotated[list[BoundPair], FIRST_FAULT_ONLY, or_array(2, _are_bound_pairs), Tag("<each>")],
    Discriminator(_bounds_layout),
]


class Objective(Strict):
    name: str | None = None
    sense: SenseWord = "min"
    offset: Number = 0.0
    """A constant added to the objective."""


class MatrixProblem(Objective):
    """A linear program given as matrices and vectors, as for `scipy.optimize.linprog`.

    `A`, `row_lower` and `row_upper` add rows with two bounds. The reply gives its vectors as
    arrays.
    """

    c: Numbers
    A_ub: Matrix | None = None
    b_ub: Uppers | None = None
    A_eq: Matrix | None = None
    b_eq: Targets | None = None
    A: Matrix | None = None
    row_lower: Lowers | None = None
    row_upper: Uppers | None = None
    bounds: MatrixBounds | None = None
    """One [lower, upper] pair for all variables, or a pair for each. The default is [0, null]."""


class Constraint(Strict):
    """A linear constraint: bounds on a weighted sum of variables.

    `terms` maps each variable's name to its coefficient in the sum. For an inequality, give
    `lower`, `upper` or both. For an equation, give `equal` instead.
    """

    name: Name | None = None
    terms: Terms
    lower: Lower = None
    upper: Upper = None
    equal: Target | None = None


_OR_TYPED = Field(union_mode="left_to_right")
_Typed = Annotated[str, Field(strict=True), Tag("<typed>")]
Constraints = Annotated[
    list[Annotated[Annotated[Constraint, Tag("<object>")] | _Typed, _OR_TYPED]], FIRST_FAULT_ONLY
]


class NamedProblem(Objective):
    """A linear program whose variables and constraints are given by name.

    The reply gives its vectors as objects keyed by those names.
    """

    objective: Annotated[Annotated[Terms, Tag("<object>")] | _Typed, _OR_TYPED] | None = None
    """The cost of each variable, or an expression such as "3x + 2y"."""
    constraints: Constraints | None = None
    """The constraints. Each is an object, or a string such as "oven: x + 2y <= 4"."""
    bounds: Bounds | None = None
    """A [lower, upper] pair of bounds for each variable, by name. The default is [0, null]."""
    variables: Names | None = None
    """All the variables, in order. If this is left out, they are ordered by first mention."""


class TextProblem(Strict):
    """A linear program given as text.

    The text is an MPS file, an LP file, or informal algebra such as `max 3x + 2y` followed by `x +
    y <= 4`.
    """

    format: Literal["mps", "lp", "algebra", "MPS", "LP"]
    """The format of `text`. `lp` accepts CPLEX LP, lp_solve's LP format and typed algebra."""
    text: str


class ConstraintChange(Strict):
    """A change to a constraint of a model, or a new constraint.

    If `name` is that of an existing constraint, only the parts that are given change. Otherwise the
    constraint is added.
    """

    name: Name | None = None
    terms: Terms | None = None
    """The coefficients to set, by variable. A zero removes one, and those not listed stay."""
    lower: Lower = None
    upper: Upper = None
    equal: Target | None = None


class Removals(Strict):
    """The variables and constraints to remove from a model, by name."""

    variables: Names | None = None
    constraints: Names | None = None


class Changes(Strict):
    """Changes to a model. Either all are applied or, if one is invalid, none.

    If the model has no names, refer to its variables as x1, x2, ... and to its constraints as c1,
    c2, ...
    """

    name: str | None = None
    sense: SenseWord | None = None
    offset: Number | None = None
    objective: Terms | None = None
    """New objective coefficients, by variable. Those not listed stay as they are."""
    bounds: Bounds | None = None
    variables: Names | None = None
    """The variables to add. A name that is neither in the model nor listed here is refused."""
    constraints: Annotated[list[ConstraintChange], FIRST_FAULT_ONLY] | None = None
    remove: Removals | None = None
    """What to remove. Removals are applied first, so the other changes can reuse a name."""


class StoredProblem(Strict):
    """A reference to a stored model, with optional changes that apply to this request only."""

    model: str
    """The id of the stored model."""
    changes: Changes | None = None
    version: Annotated[int, Field(ge=1, le=2**53)] | None = None
    """The request is refused unless the model is at this version."""


_MATRIX_ONLY = MatrixProblem.model_fields.keys() - NamedProblem.model_fields.keys()
_NAMED_ONLY = NamedProblem.model_fields.keys() - MatrixProblem.model_fields.keys()


def _form_of(problem: Any) -> str | None:
    """Tell from a JSON problem's keys which of the four ways of giving a problem it uses.

    Returns "<stored>" (a reference to a stored model), "<text>" (a model's text), "<matrix>"
    (matrices and vectors) or "<named>" (constraints by variable name). Pydantic then validates the
    problem against that schema alone. Returns None if `problem` is empty or is not an object.
    """
    if not isinstance(problem, dict) or not problem:
        return None
    if "model" in problem or "changes" in problem:
        return "<stored>"
    if "text" in problem or "format" in problem:
        return "<text>"
    if "c" in problem or (_NAMED_ONLY.isdisjoint(problem) and not _MATRIX_ONLY.isdisjoint(problem)):
        return "<matrix>"
    return "<named>"


AnyProblem = Annotated[
    Annotated[NamedProblem, Tag("<named>")]
    | Annotated[MatrixProblem, Tag("<matrix>")]
    | Annotated[TextProblem, Tag("<text>")]
    | Annotated[StoredProblem, Tag("<stored>")],
    Discriminator(
        _form_of,
        custom_error_type="form",
        custom_error_message=(
            "expected an object with `objective` and `constraints`, or `c`, `text` or `model`"
        ),
    ),
]


class Envelope(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class SolveRequest(Envelope):
    """A request to solve one linear program: the problem and the solver's options."""

    problem: AnyProblem
    options: Options | None = None
    origin: Annotated[dict[str, Any] | None, BeforeValidator(lambda given: given or None)] = None
    """Details of the model's source, as /v1/convert writes them. They do not affect the solve."""


class BatchRequest(Envelope):
    """Several independent solve requests. An error in one does not affect the others."""

    requests: Annotated[list[SolveRequest], FIRST_FAULT_ONLY]
