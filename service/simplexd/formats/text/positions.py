"""Where in a model's text its bounds are written, so that a program can edit them in place."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from simplexd.model.problem import Problem

Kind = Literal["constraints", "variables"]
_SIDES_OF = {"<": ("upper",), ">": ("lower",), "=": ("lower", "upper")}


class _Number(NamedTuple):
    start: int
    end: int
    kind: Kind
    key: int | str
    relation: str
    value: float


class Positions:
    """Records where in a model's text each bound is written, as offsets into `text`."""

    def __init__(self) -> None:
        self.begin("")

    def begin(self, text: str | bytes) -> None:
        """Start recording positions in `text`, and discard those recorded so far."""
        self.text = text
        self.numbers: list[_Number] = []

    def note(
        self, kind: Kind, key: int | str, relation: str, value: float, start: int, end: int
    ) -> None:
        """Record that the bound `value` is written at offsets `start` to `end` of the model's text.

        `kind` says whether the bound belongs to a constraint or a variable, and `key` is the index
        or name of that constraint or variable. `relation` is `<`, `>` or `=`.
        """
        self.numbers.append(_Number(start, end, kind, key, relation, value))

    def document(self, problem: Problem) -> dict[Kind, Any]:
        """Return a dict that says where each bound of `problem` is written in the model's text.

        For example, `result["constraints"]["c1"]["upper"]` holds the `line`, `column` and `length`
        of the number that is c1's upper bound. The bounds of variables are under "variables". Lines
        and columns count from 1, and columns and lengths are in Unicode characters.

        A bound is left out if the number in the text differs from the bound's value in `problem`.
        """
        names = {
            "constraints": problem.all_constraint_names(),
            "variables": problem.all_variable_names(),
        }
        indices = {kind: {name: k for k, name in enumerate(own)} for kind, own in names.items()}
        bounds = {
            "constraints": {"lower": problem.row_lower, "upper": problem.row_upper},
            "variables": {"lower": problem.lower, "upper": problem.upper},
        }
        found: dict[Kind, Any] = {"constraints": {}, "variables": {}}
        line, column, reached = 1, 1, 0
        for start, end, kind, key, relation, value in sorted(self.numbers, key=lambda at: at.start):
            passed, written = self._between(reached, start), self._between(start, end)
            line, reached = line + passed.count("\n"), start
            column = len(passed) - passed.rindex("\n") if "\n" in passed else column + len(passed)
            index = indices[kind].get(key, -1) if isinstance(key, str) else key
            if not 0 <= index < len(names[kind]) or "\n" in written:
                continue
            for side in _SIDES_OF[relation]:
                if bounds[kind][side][index] == value:
                    position = {"line": line, "column": column, "length": len(written)}
                    found[kind].setdefault(names[kind][index], {})[side] = position
        return found

    def _between(self, start: int, end: int) -> str:
        part = self.text[start:end]
        return part if isinstance(part, str) else part.decode()
