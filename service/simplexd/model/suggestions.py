"""Spelling suggestions ("did you mean ...?") for error messages."""

from __future__ import annotations

import difflib
from collections.abc import Iterable


def suggestion(word: object, known: Iterable[str]) -> str:
    """Return "; did you mean ...?" with the known word closest to `word`, if one is close."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    matches = difflib.get_close_matches(str(word)[:100].lower(), by_lower_case, n=1, cutoff=0.7)
    return f"; did you mean {by_lower_case[matches[0]]!r}?" if matches else ""
