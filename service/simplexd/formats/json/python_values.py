"""Python values as the JSON that stands for them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from simplexd.formats.json.reply import basis_document
from simplexd.model.result import Basis


def json_value(value: Any) -> Any:
    """Tuples, NumPy arrays, SciPy's sparse matrices and a result's basis become lists and dicts."""
    if isinstance(value, Mapping):
        return {key: json_value(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [item if type(item) in (float, int) else json_value(item) for item in value]
    if isinstance(value, Basis):
        return basis_document(value)
    if hasattr(value, "tocoo"):
        matrix = value.tocoo()
        parts = {"row": matrix.row, "col": matrix.col, "data": matrix.data.astype(float)}
        return json_value({"shape": matrix.shape, **parts})
    return value.tolist() if hasattr(value, "tolist") else value
