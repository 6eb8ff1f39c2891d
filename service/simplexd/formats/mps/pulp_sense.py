"""Deciding the objective sense of an MPS file that has PuLP's comment *SENSE:Maximize.

PuLP 3 writes the costs as they are. PuLP 4 negates them, so that a solver which skips the comment
and minimises finds the right point. The only way to tell which version wrote a file is by how the
exponents of its numbers are written: PuLP 3 writes e+00, and PuLP 4 writes e0.
"""

from __future__ import annotations

import re

from simplexd.model.errors import InvalidModelError
from simplexd.model.problem import Sense

_PADDED = re.compile(rb"\.\d{12}e(?:\+\d|-0)\d+\b")
_BARE = re.compile(rb"\.\d{12}e(?:\d+|-\d)\b")


def sense_under_comment(text: bytes, warnings: list[str]) -> Sense:
    """Return the objective sense of an MPS file with a *SENSE:Maximize comment and no OBJSENSE.

    The sense is "min" if PuLP 4 wrote the file, since that version negates the costs, and otherwise
    "max". A warning that states the chosen sense is added to `warnings`. Raises if some numbers are
    formatted as PuLP 3 writes them and others as PuLP 4 does.
    """
    if not _BARE.search(text):
        warnings.append("The model is maximised because of its *SENSE:Maximize comment.")
        return "max"
    if _PADDED.search(text):
        raise InvalidModelError.at(
            "*SENSE:Maximize",
            "the numbers look like both PuLP 3's and PuLP 4's, which negates the costs; "
            "state the sense in an OBJSENSE section",
        )
    warnings.append(
        "The model is minimised despite its *SENSE:Maximize comment, since PuLP 4 has negated its "
        "costs. The maximum is minus this objective."
    )
    return "min"
