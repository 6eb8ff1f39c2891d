"""Deciding from an LP file's spacing whether words like `on-peak` and `2x` are names or arithmetic.

Gurobi and PuLP put blanks round every operator, and write names unchanged even if they contain
operators. People who type a file often omit those blanks, and do not put operators in names.
"""

from __future__ import annotations

import re
from collections import Counter

from simplexd.model.errors import quote

COMMENT = re.compile(r"\\.*")
_TIGHT_RELATION = re.compile(r"[^\s<>=][<>=]|[<>=][^\s<>=]")
_NO_NAME = re.compile(
    r"[-+]?(?:(?:\d++\.?\d*+|\.\d+)(?:e[-+]?\d+)?|inf|infinity)|semi-continuous", re.IGNORECASE
)
_TERM = re.compile(r"(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)?([^-+*^]*)")
_IN_SYMBOLS = re.compile(r"[^\W\d]\d*(?:[-+]\d*[^\W\d]\d*)+")  # such as x-y, an unlikely name
_GUROBI = re.compile(r"^\\ LP format - for model browsing", re.MULTILINE)
_PULP = re.compile(r"\\\* .* \*\\\nM(?:ax|in)imize\n\S+: (?s:.*?)\nSubject To\n\S+: ")
# Gurobi's objective has no name and an indent of two, and there is always a Bounds section.
_GUROBI_LAYOUT = re.compile(
    r"^M(?:ax|in)imize\n  \S(?s:.*?)^Subject To\n \S+: (?s:.*?)^Bounds\n", re.M
)
_DECLARING = re.compile(r"^(?:bounds?|generals?|binary|binaries)\s*$", re.IGNORECASE | re.MULTILINE)


def judge_spacing(text: str, has_failed: bool) -> tuple[bool, str | None]:
    """Decide whether words such as `on-peak` in an LP file are single names or expressions.

    Returns a flag and a warning. The flag is True if `on-peak` should be read as one name, and
    False if it should be read as `on - peak`. The warning is a message for the user if the other
    reading is also plausible, and is otherwise None.

    Set `has_failed` if the file has already failed to parse with such words read as expressions.
    """
    body = COMMENT.sub("", text)
    if _TIGHT_RELATION.search(body):
        return False, None
    uses = Counter(body.split())
    words = [word for word in uses if not word.endswith(":") and not _NO_NAME.fullmatch(word)]
    parts = {word: found for word in words if (found := _parts_of(word)) not in ([word], [])}
    if not parts:
        return has_failed and _GUROBI.search(text) is not None, None
    is_signed = _GUROBI.search(text) is not None
    is_from_tool = is_signed or _PULP.match(text) is not None
    hyphenated = [word for word in parts if re.fullmatch(r"[^-+*^\d.][^*^]*[^-+*^]", word)]
    is_laid_out = _GUROBI_LAYOUT.search(text[: text.find("\nBounds\n") + 8]) is not None
    lone = [word for word in parts if not all(part in uses for part in parts[word])]
    if is_signed or (is_from_tool and (lone or has_failed)):
        return True, _warning(next(iter(lone or parts)), True)
    if len(hyphenated) < len(parts) and not (is_laid_out and has_failed):
        return False, None
    declared = set("".join(_DECLARING.split(body, 1)[1:]).split())
    has_spaced_signs = uses["+"] + uses["-"] > 0
    are_whole = all(uses[word] > 1 and not any(map(uses.get, parts[word])) for word in parts)
    are_whole &= not all(_IN_SYMBOLS.fullmatch(word) for word in parts)
    if declared & parts.keys() or (is_laid_out and lone) or (has_spaced_signs and are_whole):
        return True, _warning(next(iter(lone or parts)), True)
    is_in_doubt = is_laid_out or (has_spaced_signs and lone)
    return False, _warning(next(iter(lone or parts)), False) if is_in_doubt else None


def _parts_of(word: str) -> list[str]:
    """Return the variable names in a word read as arithmetic, such as x and y in `2x-y`."""
    return [term[1] for term in _TERM.finditer(word) if term[1]]


def _warning(word: str, is_name: bool) -> str:
    if is_name:
        return (
            f"{quote(word)} was read as one name, since this file has blanks round its operators."
        )
    return f"{quote(word)} was read as arithmetic, and not as one name."
