"""The examples in the OpenAPI schema. The test suite solves each example request."""

from __future__ import annotations

from typing import Any

REQUESTS: dict[str, dict[str, Any]] = {
    "named": {
        "summary": "Named form",
        "value": {
            "problem": {
                "sense": "max",
                "objective": {"bread": 1, "cake": 6},
                "constraints": [{"name": "oven", "terms": {"bread": 1, "cake": 1}, "upper": 400}],
                "bounds": {"bread": [0, 200], "cake": [0, 300]},
            }
        },
    },
    "matrix": {
        "summary": "Matrix form, with every pivot",
        "value": {
            "problem": {"c": [-4, -2], "A_ub": [[1, 1], [2, 0.5]], "b_ub": [5, 8]},
            "options": {"pivot_rule": "dantzig", "trace": True},
        },
    },
    "sparse": {
        "summary": "Matrix form, with sparse two-sided rows",
        "value": {
            "problem": {
                "c": [1, 2, 3],
                "A": {"shape": [2, 3], "row": [0, 0, 1, 1], "col": [0, 1, 1, 2], "data": [1] * 4},
                "row_lower": [2, 1],
                "row_upper": [6, None],
            }
        },
    },
}

MPS = """NAME mix
ROWS
 N cost
 G protein
COLUMNS
 barley cost 3 protein 2
 soy cost 8 protein 4
RHS
 rhs protein 36
BOUNDS
 UP bounds barley 8
ENDATA
"""
REQUESTS["text"] = {"summary": "Text form", "value": {"problem": {"format": "mps", "text": MPS}}}

CHANGES = {
    "objective": {"cake": 7},
    "variables": ["pie"],
    "constraints": [{"name": "oven", "upper": 420, "terms": {"pie": 2}}],
}

RESULT: dict[str, Any] = {
    "status": "optimal",
    "proof": "checked",
    "message": "The solution is optimal.",
    "warnings": [],
    "objective": 1900.0,
    "solution": {"bread": 100.0, "cake": 300.0},
    "activities": {"oven": 400.0},
    "duals": {"oven": 1.0},
    "reduced_costs": {"bread": 0.0, "cake": 5.0},
    "basis": {"variables": {"bread": "basic", "cake": "upper"}, "constraints": {"oven": "upper"}},
    "certificate": None,
    "residuals": {"primal": 0.0, "dual": 0.0, "gap": 0.0},
    "stats": {
        "iterations": 1,
        "phase1_iterations": 0,
        "solve_seconds": 0.00004,
        "method": "dual",
        "pivot_rule": "steepest_edge",
        "presolve": None,
        "work": 412,
        "stage_seconds": {"scaling": 0.00001, "simplex": 0.00002, "proof": 0.00001},
        "rebuilds": {"new_basis": 1, "confirmation": 1},
        "ladder": [],
    },
    **dict.fromkeys(["trace", "ranging", "conflict", "unique", "alternative", "exact"]),
    **dict.fromkeys(["repair", "sweep"]),
}
