"""Reading a model file's text, whichever format it is in."""

from __future__ import annotations

from simplexd.formats.mps_reader import read_mps
from simplexd.formats.text import with_plain_newlines
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem


def read_model_text(
    text: str, kind: str | None, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    return read_mps(with_plain_newlines(text), limits, relax_integrality, warnings)
