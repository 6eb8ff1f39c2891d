"""Summarising a text as one letter per LP-file token, which is used to detect its format."""

from __future__ import annotations

from simplexd.formats.lp.scanner import SECTIONS, Scanner
from simplexd.formats.text.names import NameTable
from simplexd.formats.text.reading import LineError

_HEADINGS = {"objective": "O", "constraints": "T", "bounds": "B", "end": "E"}
_HEADINGS |= {"integers": "G", "binaries": "G"}


def survey(text: bytes, by_blanks: bool) -> tuple[str, list[str]]:
    """Scan a text as if it were an LP file, and summarise its tokens to help detect its format.

    Returns a summary string and a list of unusual names. The summary has one character per token: N
    for a name, # for a number, s for a sign, : for a row label, I for `inf` and F for `free`. The
    operators `*`, `<`, `>` and `=` stand for themselves.

    Section keywords have their own letters: O for `Minimize` or `Maximize`, T for `Subject To`, B
    for `Bounds`, G for a section of integers, E for `End` and X for any other section. A line break
    is copied to the summary only if it follows a name or a number. The summary ends in ? if the
    text cannot be split into tokens.

    A name is unusual if it has a character other than letters, digits, `.` and `_`. A name such as
    `e1` is unusual too, since its leading e could start a number's exponent.

    If `by_blanks` is true, only whitespace ends a name, so `on-peak` is one name.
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

    The result is I for an infinity, F for `free`, and otherwise the token's kind, such as N for a
    name.

    If the token is an unusual name, it is also added to `names`. A name is unusual if it starts
    with an e, and so could be an exponent, or if it has a character other than letters, digits,
    points and `_`.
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
