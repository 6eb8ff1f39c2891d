"""`linprog`, with the signature and the result of SciPy's."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from simplexd.adapters.local_or_remote import solve_at
from simplexd.model.doubt import warn_if_doubtful
from simplexd.model.errors import InvalidModelError, InvalidOptionError, quote
from simplexd.model.problem import INFINITE, Floats
from simplexd.model.result import Result

_METHODS = {
    **dict.fromkeys(["auto", "highs"], "auto"),
    **dict.fromkeys(["interior_point", "highs-ipm", "interior-point"], "interior_point"),
    **dict.fromkeys(["primal", "simplex", "revised simplex"], "primal"),
    **dict.fromkeys(["dual", "highs-ds"], "dual"),
}
_OPTION_NAMES = {
    "maxiter": "max_iterations",
    "primal_feasibility_tolerance": "feasibility_tolerance",
    "dual_feasibility_tolerance": "optimality_tolerance",
}
_SCIPYS_OWN = (*_OPTION_NAMES, "disp", "presolve", "time_limit")
_EDGE_WEIGHTS = {
    "dantzig": "dantzig",
    "devex": "devex",
    "steepest": "steepest_edge",
    "steepest-devex": "auto",
    None: "auto",
}
# These tune SciPy's interior-point, integer and legacy codes, and have no counterpart here.
_UNUSED = (
    *("ipm_optimality_tolerance", "mip_rel_gap", "mip_max_nodes"),
    *("tol", "rr", "rr_method", "autoscale", "maxupdate", "mast", "pivot"),
    *("alpha0", "beta", "sparse", "lstsq", "sym_pos", "cholesky", "pc", "ip", "permc_spec"),
)
_STATUS_CODES = {
    "optimal": 0,
    "iteration_limit": 1,
    "time_limit": 1,
    "infeasible": 2,
    "unbounded": 3,
    "numerical_error": 4,
}


class LinprogResult(dict[str, Any]):
    """A dict whose keys are also attributes, like SciPy's OptimizeResult."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


def linprog(
    c: Any,
    A_ub: Any = None,  # noqa: N803
    b_ub: Any = None,
    A_eq: Any = None,  # noqa: N803
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Any = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    url: str | None = None,
    api_key: str | None = None,
) -> LinprogResult:
    """Minimise c.x subject to A_ub x <= b_ub, A_eq x = b_eq and the bounds, like SciPy's `linprog`.

    The problem is solved by the simplexd service at `url`, or in this process if no URL is given.
    `options` accepts both SciPy's option names and simplexd's. The returned object has SciPy's
    fields, and an extra field `simplexd` that holds simplexd's own full Result.
    """
    if callback is not None:
        raise NotImplementedError("linprog takes no callback; ask for options={'trace': True}")
    if integrality is not None and np.any(integrality):
        raise InvalidModelError.at("integrality", "simplexd solves only continuous models")
    if x0 is not None:
        warnings.warn("x0 is not used; to start warm, pass the option `basis`", stacklevel=2)
    cost, sides, targets = _vector("c", c), _vector("b_ub", b_ub), _vector("b_eq", b_eq)
    box = _box(bounds, len(cost))
    is_beyond = (box[:, 0] >= INFINITE) | (box[:, 1] <= -INFINITE)  # SciPy calls that infeasible
    crossed = np.where(is_beyond[:, None], [1.0, 0.0], box)
    problem = {"c": cost, "b_ub": sides, "b_eq": targets, "bounds": crossed}
    problem |= {"A_ub": _matrix("A_ub", A_ub), "A_eq": _matrix("A_eq", A_eq)}
    result = solve_at(url, api_key, problem, _options(method, options or {}))
    warn_if_doubtful(result)
    if options and options.get("disp"):
        print(f"{result.as_proved().message} ({result.stats.iterations} iterations)")
    return _as_scipy(result, cost, np.concatenate([sides, targets]), len(sides), box)


def _floats(name: str, values: Any) -> Floats:
    try:
        return np.array([] if values is None else values, np.float64)
    except (TypeError, ValueError):
        raise InvalidModelError.at(name, "expected numbers in a regular array") from None


def _vector(name: str, values: Any) -> Floats:
    vector = np.atleast_1d(_floats(name, values).squeeze())
    if vector.ndim != 1:
        raise InvalidModelError.at(name, "expected a one-dimensional array")
    return vector


def _matrix(name: str, values: Any) -> Any:
    return values if hasattr(values, "tocoo") else _floats(name, values)


def _box(bounds: Any, columns: int) -> Floats:
    """Convert SciPy's `bounds` to an array with a (lower, upper) row for each variable.

    As in SciPy, None or NaN within a pair means that there is no bound on that side. If `bounds`
    itself is None or empty, every variable gets the bounds (0, inf).
    """
    if hasattr(bounds, "lb"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    box = _floats("bounds", bounds)
    box = box if box.size else np.array([0.0, np.inf])
    if box.size != 2 and box.shape != (columns, 2):
        raise InvalidModelError.at("bounds", f"expected one pair, or {columns} pairs")
    box = np.broadcast_to(box.reshape(-1, 2), (columns, 2))
    return np.where(np.isnan(box), [-np.inf, np.inf], box)


def _options(method: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Translate SciPy's method and options to simplexd's, warning of those that do not apply."""
    if method.lower() not in _METHODS:
        raise InvalidOptionError.at(
            "method", f"{quote(method)} is not one of {', '.join(_METHODS)}"
        )
    options: dict[str, Any] = {"method": _METHODS[method.lower()]}
    for name, value in given.items():
        if name in _UNUSED:
            _warn(f"the option {name} does not apply to simplexd")
        elif name in _SCIPYS_OWN and not _is_valid(name, value):
            _warn(f"Invalid option value: {name} cannot be {value!r}, so its default is used")
        elif name == "bland":
            options |= {"pivot_rule": "bland"} if value else {}
        elif name == "simplex_dual_edge_weight_strategy":
            if value not in _EDGE_WEIGHTS:
                _warn(
                    f"Invalid option value: {name} is one of {', '.join(map(str, _EDGE_WEIGHTS))}"
                )
            options |= {"method": "dual", "pivot_rule": _EDGE_WEIGHTS.get(value, "auto")}
        elif (
            name != "disp" and value is not None and not (name == "time_limit" and value == np.inf)
        ):
            options[_OPTION_NAMES.get(name, name)] = value
    return options


def _is_valid(name: str, value: Any) -> bool:
    """Whether SciPy's `linprog` would accept `value` for the option `name`.

    Given a value that it does not accept, SciPy warns and uses the option's default.
    """
    if name in ("disp", "presolve"):
        return value in (True, False, None)
    return not isinstance(value, Real) or float(value) >= 0


def _warn(message: str) -> None:
    """Issue a warning about an option.

    Its category is SciPy's OptimizeWarning if `scipy.optimize` is imported, and else UserWarning.
    """
    category = getattr(sys.modules.get("scipy.optimize"), "OptimizeWarning", UserWarning)
    warnings.warn(message, category, stacklevel=4)


def _as_scipy(
    full: Result, cost: Floats, sides: Floats, inequalities: int, box: Floats
) -> LinprogResult:
    """Convert simplexd's result `full` to the fields that SciPy's `linprog` returns.

    `sides` is b_ub followed by b_eq, and `inequalities` is the length of b_ub. `box` has a (lower,
    upper) row for each variable. If a time or iteration limit was reached before the answer could
    be verified, the solve is reported as stopped by that limit.
    """
    result = full.as_proved()
    code = _STATUS_CODES[result.status]
    x = result.solution if code in (0, 1) else None
    fun = float(cost @ x) if x is not None and result.objective is None else result.objective
    parts = {
        name: LinprogResult(residual=None, marginals=None)
        for name in ("ineqlin", "eqlin", "lower", "upper")
    }
    if x is not None and result.activities is not None:
        residuals = (
            *np.split(sides - result.activities, [inequalities]),
            x - box[:, 0],
            box[:, 1] - x,
        )
        for part, residual in zip(parts.values(), residuals, strict=True):
            part["residual"] = residual
    if result.duals is not None and result.reduced_costs is not None:
        reduced = result.reduced_costs
        marginals = (
            *np.split(result.duals, [inequalities]),
            reduced.clip(min=0),
            reduced.clip(max=0),
        )
        for part, marginal in zip(parts.values(), marginals, strict=True):
            part["marginals"] = marginal
    return LinprogResult(
        x=x,
        fun=None if x is None else fun,
        slack=parts["ineqlin"].residual,
        con=parts["eqlin"].residual,
        success=code == 0,
        status=code,
        message=result.message,
        nit=result.stats.iterations,
        crossover_nit=0,
        simplexd=full,
        **parts,
    )
