"""Writing a result as a CSV table or as a solution file."""

from __future__ import annotations

import csv
import io
import re

from simplexd.formats.mps.writer import mend_name
from simplexd.formats.text.writing import mended_names, number_text
from simplexd.model.result import Result
from simplexd.model.table import names_of, table_of

# What a spreadsheet would take for a formula, a number, a truth value or a date.
_NO_TEXT = re.compile(
    r"[\W\d]|(true|false)$"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\d[-/., \d]*$",
    re.IGNORECASE,
)


def write_csv(result: Result) -> bytes:
    """Return the result's table of variables and constraints as CSV.

    A name that a spreadsheet would take for a formula, a number, a truth value or a date is
    prefixed with an apostrophe.
    """
    table = table_of(result.as_proved())
    table["name"] = [f"'{name}" if _NO_TEXT.match(name) else name for name in table["name"]]
    text = io.StringIO()
    text.write(",".join(table) + "\r\n")
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(zip(*table.values(), strict=True))
    written = text.getvalue()
    return written.encode("ascii" if written.isascii() else "utf-8-sig")  # Excel needs the mark


def write_solution(result: Result) -> bytes:
    """Return a solution file: the status and objective, then each variable's name and value.

    A name that is not valid in an MPS file is changed just as it is when the model is written as
    MPS. For example, a space becomes an underscore.
    """
    lines = [f"# Status = {result.as_proved().status}"]
    if result.objective is not None:
        lines.append(f"# Objective value = {number_text(result.objective)}")
    if result.solution is not None:
        names = mended_names(names_of(result, True), _mend)
        values = map(number_text, result.solution.tolist())
        lines += map(" ".join, zip(names, values, strict=True))
    return "".join(f"{line}\n" for line in lines).encode()


def _mend(name: str) -> str:
    return re.sub("^#", "_#", mend_name(name))
