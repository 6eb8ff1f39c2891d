"""Warnings about a model that is valid, but probably not what the person who typed it meant."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping

import numpy as np

from simplexd.formats.naming import BARE_EXPONENT, exponent_warning, unused_bound_warning
from simplexd.model.errors import quote
from simplexd.model.problem import Indices, Problem

# A model with more variables, or more that appear once, was written by a program.
_MOST_VARIABLES = 200
_MOST_LONE = 20
_SHORTEST = 4  # shorter names, such as xa and xb, are close by design
_INDEXED = re.compile(r"([^\W\d_]+)[_[({]*(\d+)[])}]?")
# Cyrillic and Greek letters, and the Latin ones that they cannot be told from.
_LOOK_ALIKES = str.maketrans(
    "\u0430\u0435\u043e\u0440\u0441\u0443\u0445\u0456\u0458\u0455\u03bf\u03bd\u03c7"
    "\u0410\u0412\u0415\u041a\u041c\u041d\u041e\u0420\u0421\u0422\u0423\u0425\u0406"
    "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7",
    "aeopcyxijsovxABEKMHOPCTYXIABEZHIKMNOPTYX",
)
_LIKE_DIGITS = str.maketrans("lO", "10")
_LIKE_A_FACTOR = "lIO\u0417\u041e"  # letters that pass for digits
_CALL = re.compile(r"[^\W\d]\w*[(\[]([^()]+)[])]")
_WORD = re.compile(r"[^\W\d_]+")


def with_slip_warnings(problem: Problem) -> Problem:
    """Return the problem with up to three warnings added about likely typos in variable names."""
    names = problem.variable_names
    if not names or len(names) > _MOST_VARIABLES:
        return problem
    slips = [*_look_alikes(names), *_functions(names), *_case_slips(names), *_index_slips(names)]
    slips += _lone_slips(problem, names)
    return with_warnings(problem, slips[:3]) if slips else problem


def with_warnings(problem: Problem, more: list[str], first: bool = False) -> Problem:
    """Return the problem with `more` warnings added after its own, or before them if `first`."""
    warnings = (*more, *problem.warnings) if first else (*problem.warnings, *more)
    return problem.already_changed({"warnings": warnings}) if more else problem


def names_used_at_most(problem: Problem, counts: Mapping[str, int]) -> list[str]:
    """Return the variables that the problem uses no more often than `counts` allows.

    `counts` maps a variable's name to the greatest number of uses allowed. Each row that contains
    the variable counts as one use, and so does the objective. A variable is left out if it is never
    used, or is not in `counts`.
    """
    uses = _uses(problem).tolist() if counts else []
    named = zip(problem.variable_names or (), uses, strict=False)
    return [name for name, count in named if 0 < count <= counts.get(name, 0)]


def exponent_warnings(text: bytes, problem: Problem) -> list[str]:
    """Warn if the text has a number such as 2e1 and the problem also has a variable e1."""
    names = problem.variable_names or ()
    if len(names) > _MOST_VARIABLES or not any(name[0] in "eE" for name in names):
        return []
    found = BARE_EXPONENT.finditer(text.decode())
    return [exponent_warning(each[0]) for each in found if (each[1] or each[2]) in names][:1]


def sign_warnings(problem: Problem) -> list[str]:
    """Warn if a row such as `x >= -5` allows a negative x, but x's lower bound is still zero."""
    if problem.columns > _MOST_VARIABLES:
        return []
    rows, columns = problem.row_index, problem.entry_columns()
    is_alone = np.bincount(rows, minlength=problem.rows)[rows] == 1
    is_positive = problem.coefficients > 0
    # Only the signs of the variable's sides count, so they need no dividing by the coefficient.
    lower = np.where(is_positive, problem.row_lower[rows], -problem.row_upper[rows])
    upper = np.where(is_positive, problem.row_upper[rows], -problem.row_lower[rows])
    is_low = (lower < 0) & ((lower > -np.inf) | (upper <= 0)) & (problem.coefficients != 0)
    moot = columns[is_alone & is_low & (problem.lower[columns] == 0)][:1].tolist()
    return [
        f"{quote(problem.variable_name(column))} cannot be negative, whatever its row allows, "
        "unless its own bounds say so."
        for column in moot
    ]


def objective_name_warnings(problem: Problem) -> list[str]:
    """Warn if the first variable may have been meant as a label for the objective.

    For example, `max profit - 2x` may mean `max profit: 2x`. The warning is given only if the
    variable has a cost of 1, is in no row and has no upper bound.
    """
    if not (problem.columns > 1 and problem.nonzeros) or problem.column_start[1]:
        return []
    name, is_plain = problem.variable_name(0), problem.cost[0] == 1 and problem.upper[0] == np.inf
    is_a_name = name.isalpha() and (len(name) > 2 or name in "ZzPCF")
    return [f"{quote(name)} is only in the objective, and was read as a variable."] * bool(
        is_plain and is_a_name
    )


def idle_warnings(problem: Problem) -> list[str]:
    """Return a warning about any variables that are unconnected to the rest of the model.

    Such a variable has no cost, and is alone in every row in which it occurs. A row like `xi <= 3`
    was then probably meant as a bound on another variable, whose name was misspelt.
    """
    rows = problem.row_index
    is_alone = np.bincount(rows, minlength=problem.rows)[rows] == 1
    alone = np.bincount(problem.entry_columns()[is_alone], minlength=problem.columns)
    idle = np.flatnonzero((alone > 0) & (alone == _uses(problem)) & problem.cost.any()).tolist()
    return [unused_bound_warning([*map(problem.variable_name, idle)])] if idle else []


def _uses(problem: Problem) -> Indices:
    """Return the number of rows that each variable is in, counting the objective as a row."""
    uses: Indices = np.diff(problem.column_start) + (problem.cost != 0)
    return uses


def _look_alikes(names: tuple[str, ...]) -> list[str]:
    """Return warnings about names that look alike but use different alphabets.

    An example is a name with a Latin x and another with the Cyrillic letter of the same shape.
    """
    first = {name: name for name in names if name.isascii()}
    warnings = []
    for name in (name for name in names if not name.isascii()):
        other = first.setdefault(unicodedata.normalize("NFKC", name).translate(_LOOK_ALIKES), name)
        if other != name:
            letter = max(set(name) ^ set(other) or name)
            script = unicodedata.name(letter, "other").split()[0].capitalize()
            warnings.append(
                f"{quote(name)} and {quote(other)} are two variables: one has a {script} letter."
            )
    return warnings


def _functions(names: tuple[str, ...]) -> list[str]:
    """Return a warning for each variable name that looks like a function applied to a variable.

    For example, the name `cost(x)` is reported if `x` is also among the variable `names`.
    """
    return [
        f"{quote(name)} was read as one variable, and not as a function or a product."
        for name in names
        if name.endswith((")", "]"))
        and (call := _CALL.fullmatch(name))
        and any(part.lstrip("0123456789.") in names for part in call[1].split(","))
    ]


def _case_slips(names: tuple[str, ...]) -> list[str]:
    first = {name.lower(): name for name in reversed(names)}
    return [
        f"{quote(first[name.lower()])} and {quote(name)} differ only in case; they are two."
        for name in (names if len(first) < len(names) else ())
        if first[name.lower()] != name
    ]


def _index_slips(names: tuple[str, ...]) -> list[str]:
    """Return warnings about pairs of names that seem to be two spellings of one indexed variable.

    Examples are `x1` and `x_1`, or `x1` and `xl`, where the letter l was typed for the digit 1.
    """
    first: dict[tuple[str, ...], str] = {}
    return [
        f"{quote(other)} and {quote(name)} are two variables."
        for name in names
        if (parts := _INDEXED.fullmatch(name[:-1] + name[-1:].translate(_LIKE_DIGITS)))
        and (other := first.setdefault(parts.groups(), name)) != name
    ]


def _lone_slips(problem: Problem, names: tuple[str, ...]) -> list[str]:
    """Return warnings about variables that are used only once and look like typos.

    Three kinds of name are suspected. The first differs from another name by one letter. The second
    joins other names, as `xy` does when `x` and `y` are variables. The third has i, j or k in place
    of a number, as `xi` does when `x1` and `x2` are variables.
    """
    if max(map(len, names)) == 1:
        return []
    lone = np.flatnonzero(_uses(problem) == 1).tolist()
    slips: dict[frozenset[str], str] = {}
    for name in (names[column] for column in reversed(lone) if len(lone) <= _MOST_LONE):
        if other := next((other for other in names if _is_one_slip_apart(name, other)), None):
            message = f"{quote(name)} appears only once; did you mean {quote(other)}?"
            slips.setdefault(frozenset((name, other)), message)
        elif _is_made_of_others(name, names) or _is_like_a_family(name, names):
            slips[frozenset([name])] = f"{quote(name)} was read as one variable, used only once."
    return list(slips.values())


def _is_made_of_others(name: str, names: tuple[str, ...]) -> bool:
    """Whether a variable's `name` looks like an expression that was misread as a single name.

    If x and y are in `names`, examples are `xy`, `x/y` and `x(0.5)`. So is `|x`, which is left when
    the absolute value `|x - y|` is split at its minus sign.
    """
    if any(name.startswith(each) and name[len(each) :] in names for each in names):
        return True
    if (name[0] in _LIKE_A_FACTOR and name[1:] in names) or name.partition("!")[0] in set(names) - {
        name
    }:
        return True
    parts = [part for part in re.split(r"[|/()]|\.(?!\d)", name) if part.strip("0123456789.")]
    return bool(parts) and name not in parts and all(part in names for part in parts)


def _is_like_a_family(name: str, names: tuple[str, ...]) -> bool:
    """Whether `name` ends in i, j or k where two other `names` have the digits 1 and 2.

    For example, this is true of `xi` if `names` includes both `x1` and `x2`.
    """
    return name[-1:] in ("i", "j", "k") and all(name[:-1] + index in names for index in "12")


def _is_one_slip_apart(first: str, second: str) -> bool:
    """Whether one name looks like a misspelling of the other, as `stel` does of `steel`.

    A misspelling has one letter added, dropped or changed, or two adjacent letters swapped.

    The result is False for a difference that is probably deliberate. Examples are a changed digit
    (`plant1`, `plant2`), a changed capital (`plantA`, `plantB`) and a changed last letter of a word
    (`planta`, `plantb`).
    """
    short, long = (first, second) if len(first) <= len(second) else (second, first)
    if len(long) - len(short) > 1 or len(long) < _SHORTEST or short.lower() == long.lower():
        return False
    at = next((k for k, letter in enumerate(short) if letter != long[k]), len(short))
    word = next((each for each in _WORD.finditer(long) if each.start() <= at < each.end()), None)
    if word is None or len(word[0]) < _SHORTEST or not long[at].islower():
        return False
    is_last = at == word.end() - 1
    if len(short) < len(long):
        return short[at:] == long[at + 1 :] and (
            not is_last or long[at] in ("s", "e", long[at - 1])
        )
    is_swapped = short[at : at + 2] == long[at : at + 2][::-1] and short[at + 2 :] == long[at + 2 :]
    return is_swapped or (short[at + 1 :] == long[at + 1 :] and short[at].islower() and not is_last)
