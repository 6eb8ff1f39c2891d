"""Summarising a text as one letter per LP-file token, which is used to detect its format."""

from __future__ import annotations

from simplexd.formats.lp.scanner import SECTIONS, Scanner
from simplexd.formats.text.names import NameTable
from simplexd.formats.text.reading import LineError

_HEADINGS = {"objective": "O", "constraints": "T", "bounds": "B", "end": "E"}
_HEADINGS |= {"integers": "G", "binaries": "G"}


def survey(text: bytes, by_blanks: bool) -> tuple[str, list[str]]:
    """Summarise a text's tokens as read from an LP file, to help detect the text's format.

    Returns a string with one character per token, and a list of the unusual names: those that start
    with an e, or hold anything but letters, digits, points and `_`. With `by_blanks`, a name ends
    only at a blank, and not at an operator.

    In the string, O is the objective's sense, T `Subject To`, B `Bounds`, G a section of integers,
    E `End` and X any other section. I is `inf` and F is `free`. Any other token is shown by its
    `Scanner.kind`, such as N for a name or # for a number. A line end is kept only after a name or
    a number. The string ends in ? if the text cannot be split into tokens.
    """
    scanner = Scanner(text, by_blanks)
    names = NameTable(scanner.buffer)
    shape: list[str] = []
    try:
        _walk(scanner, names, shape)
    except LineError:
        shape.append("?")
    return "".join(shape), names.names()


def _walk(scanner: Scanner, names: NameTable, shape: list[str]) -> None:
    scanner.advance()
    if scanner.kind not in "N:" or SECTIONS.get(scanner.text().lower()) != "objective":
        return
    shape.append("O")
    scanner.advance()
    is_in_objective = True
    is_operand = is_after_relation = follows_term = False
    while scanner.kind != "$":
        if scanner.starts_line and is_operand:
            shape.append("\n")
        keyword = ""
        if is_in_objective and (follows_term or scanner.kind == ":"):
            keyword = scanner.keyword(True)
        elif scanner.starts_line or follows_term:
            keyword = scanner.keyword(not scanner.starts_line)
        if keyword:
            shape.append("X" if "lazy" in keyword else _HEADINGS.get(SECTIONS[keyword], "X"))
            scanner.step_over(keyword)
            is_in_objective = is_operand = follows_term = False
            continue
        shape.append(_letter(scanner, names))
        is_operand = scanner.kind in "N#"
        follows_term = scanner.kind == "N" or (is_operand and is_after_relation)
        if scanner.kind != "s":
            is_after_relation = scanner.kind in "<>="
        scanner.advance()


def _letter(scanner: Scanner, names: NameTable) -> str:
    """Return one character that classifies the scanner's current token.

    It is I for an infinity, F for `free`, and otherwise the token's kind, such as N for a name. A
    name that starts with an e, or holds anything but letters, digits, points and `_`, is also added
    to `names`.
    """
    if scanner.kind != "N":
        return scanner.kind
    if scanner.is_at_infinity():
        return "I"
    if scanner.end - scanner.start == 4 and scanner.text().lower() == "free":
        return "F"
    if _is_odd(scanner):
        names.number(scanner.start, scanner.end)
    return "N"


def _is_odd(scanner: Scanner) -> bool:
    data = scanner.buffer.data
    for place in range(scanner.start, scanner.end):
        if not (
            97 <= data[place] | 32 <= 122 or 48 <= data[place] <= 57 or data[place] in (46, 95)
        ):
            return True
    return data[scanner.start] | 32 == 101
