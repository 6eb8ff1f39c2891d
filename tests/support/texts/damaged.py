"""Typed models with one token or line dropped, doubled or swapped, and what each then states.

What a line states is worked out by Python's own parser, with nothing of our reader's.
"""

import ast
import random
import re
from collections import Counter
from itertools import groupby, pairwise, product
from math import inf
from typing import NamedTuple

import simplexd
from tests.support.texts.meaning import meaning, meaning_of


class Word(NamedTuple):
    """A token as it is `written`, and as Python has it. `python` is empty for a decoration."""

    written: str
    python: str = ""


_NAMES = ["x1 x2 x3", "x y w", "A B C", "x_1 x_2 x_3", "oats milk rye"]
_RELATIONS = {
    False: {"<=": ["<=", "\u2264", "=<"], ">=": [">=", "\u2265"], "==": ["="]},
    True: {"<=": ["\\le", "\\leq", "\\leqslant"], ">=": ["\\ge", "\\geqslant"], "==": ["="]},
}
# What stands before and after each row, where @ is its number.
_PLAIN_FRAMES = [("", ""), ("", ""), ("@.", ""), ("@)", ""), ("(@)", ""), ("row@ :", ""), ("*", "")]
_PLAIN_FRAMES += [("", "(@)"), ("", "(labour)"), ("", ","), ("", ";"), ("", "#~hours"), ("-", "")]
_LATEX_FRAMES = [
    ("&", "\\\\"),
    ("\\(", "\\)"),
    ("- $", "$"),
    ("\\[", "\\]"),
    ("&", "\\tag{@} \\\\"),
]


def _decoration(text, number=0):
    return [Word(each.replace("~", " ")) for each in text.replace("@", str(number)).split()]


def _same(*texts):
    return [Word(str(text), str(text)) for text in texts]


def typed_model(chance):
    """A model as lines of words."""
    names, is_latex = chance.choice(_NAMES).split(), chance.random() < 0.35
    times = chance.choice([[], [], [Word("\\cdot" if is_latex else "*", "*")]])
    before, after = chance.choice(_LATEX_FRAMES if is_latex else _PLAIN_FRAMES)

    def relation(python):
        return Word(chance.choice(_RELATIONS[is_latex][python]), python)

    def total(count):
        words = []
        for name in chance.sample(names, count):
            factor = chance.choice([1, 1, 2, 2.5, 12])
            words += _same(chance.choice("++-")) + (_same(factor) + times) * (factor != 1)
            words += _same(name)
        return words[words[0].written == "+" :]

    def row():
        side = chance.choice([_same(18), _same(4), _same(0), _same("-", 3), _same(2, names[0])])
        return [*total(chance.randint(1, 3)), relation(chance.choice(["<=", ">=", "=="])), *side]

    def signs(name):
        above, below, zero = relation(">="), relation("<="), _same(0)
        free = Word("\\text{free}" if is_latex else "free", "free")
        return chance.choice(
            [
                [*_same(name), above, *zero],
                [*_same(name), below, *zero],
                [*_same(name), free],
                [*_same("-", 2), below, *_same(name), below, *_same(5)],
            ]
        )

    sense = chance.choice(["max", "min"])
    spelt = (
        [f"\\{sense}", f"\\text{{{sense}imize}}"] if is_latex else [sense, f"{sense.title()}imize"]
    )
    head = [Word(chance.choice(spelt), sense), *_decoration(chance.choice(["", "Z =", "goal :"]))]
    heading = chance.choice(["\\text{s.t.}"] if is_latex else ["", "subject to", "st", "s.t."])
    body = [row() for _ in range(chance.randint(2, 4))]
    if chance.random() < 0.5 or before in ("-", "row@ :"):  # a name would make a row of a bound
        body.append([*_same(names[0], ",", names[1], ",", names[2]), relation(">="), *_same(0)])
    else:
        body += map(signs, names)
    framed = [
        _decoration(before, k) + each + _decoration(after, k) for k, each in enumerate(body, 1)
    ]
    lines = [head + total(3), _decoration(heading), *framed]
    if heading and not is_latex and chance.random() < 0.2 and "," in [w.python for w in body[-1]]:
        lines.append(_decoration("End"))
    return [line for line in lines if line]


def damaged(lines, chance):
    """The lines with one slip, and the numbers of those that it touches."""
    lines, at = [list(line) for line in lines], chance.randrange(len(lines))
    is_of_lines = chance.random() < 0.25
    items, place = (lines, at) if is_of_lines else (lines[at], chance.randrange(len(lines[at])))
    slip = chance.choice(["drop", "double", "swap"] if len(items) > 1 else ["drop", "double"])
    if slip == "swap":
        place = min(place, len(items) - 2)
        items[place : place + 2] = items[place + 1], items[place]
    else:
        items[place : place + 1] = [items[place]] * 2 * (slip == "double")
    return lines, {place, place + 1, place + 2} if is_of_lines else {at + 1}


def text_of(lines):
    return "\n".join(" ".join(word.written for word in line) for line in lines) + "\n"


def _linear(node):
    """The terms of an expression, with its constant under the empty name."""
    match node:
        case ast.Name(id=name):
            return Counter({name: 1})
        case ast.Constant(value=int() | float() as value):
            return Counter({"": value})
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return _times(_linear(operand), -1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(op=ast.Add() | ast.Sub() as sign):
            total = _linear(node.left)
            total.update(_times(_linear(node.right), -1 if isinstance(sign, ast.Sub) else 1))
            return total
        case ast.BinOp(op=ast.Mult()):
            factor, rest = sorted(map(_linear, (node.left, node.right)), key=any)
            if not any(factor):
                return _times(rest, factor[""])
    raise SyntaxError


def _times(terms, factor):
    return Counter({name: value * factor for name, value in terms.items()})


def _parsed(words):
    return ast.parse(
        re.sub(r"(?<![\w.])([\d.]+) (?=[A-Za-z])", r"\1*", " ".join(words)), mode="eval"
    ).body


def _clauses(words):
    """What a line demands, as (terms, lower, upper); a free variable's terms are its name."""
    names = [word for word in words if word != "free"]
    if len(names) == 1 and len(words) == 2 and names[0].isidentifier():
        return [(names[0], -inf, inf)]
    if "free" in words:
        raise SyntaxError
    tree = _parsed(words)
    *listed, last = tree.elts if isinstance(tree, ast.Tuple) else [tree]
    if not isinstance(last, ast.Compare) or not all(isinstance(each, ast.Name) for each in listed):
        raise SyntaxError
    clauses = []
    for first in [*listed, last.left]:
        for relation, (left, right) in zip(
            last.ops, pairwise([first, *last.comparators]), strict=True
        ):
            terms = _linear(ast.BinOp(left, ast.Sub(), right))
            side = -terms.pop("", 0)
            lower = -inf if isinstance(relation, ast.LtE) else side
            clauses.append((dict(terms), lower, inf if isinstance(relation, ast.GtE) else side))
    return clauses


def _readings(line):
    """The ways to take a line: without its decorations, or with some of them as arithmetic."""
    ways = [[word.python for word in line if word.python]]
    written = [word.written for word in line]
    if ":" in written:  # all before it is a name
        kept = [word for word in line if word.python in ("max", "min")] + line[written.index(":") :]
        ways.append([word.python for word in kept if word.python])
    if written[:1] == ["-"] and written[1:2] in (["$"], ["\\("], ["\\["]):  # a bullet
        ways.append(ways[0][1:])
    comment = next((k for k, word in enumerate(written) if word[0] == "#"), len(line))
    ways.append([word.python for word in line[:comment] if word.python])
    if {"free", "max", "min"} & set(ways[0]):  # to say such a thing twice says no more
        ways.append([word for word, _ in groupby(ways[0])])
    for pattern in (r"[-*]", r"[-*]|\(?[\d.]+\)?|\w+"):
        kept = [word for word in line if word.python or re.fullmatch(pattern, word.written)]
        ways.append([word.python or word.written for word in kept])
    for words in ways:
        words = words[words[:1] == [","] : len(words) - (words[-1:] == [","])]
        senses = [word for word in words if word in ("max", "min")]
        try:
            if not words:
                yield []
            elif senses and words[0] == senses[0] and len(senses) == 1:
                yield senses[0], _linear(_parsed(words[1:]))
            elif not senses:
                yield _clauses(words)
        except SyntaxError:
            continue


def states(lines, touched, problem):
    """Whether the problem is what these lines state, for some reading of those that are touched."""
    choices = []
    for number, line in enumerate(lines, 1):
        ways = list({repr(way): way for way in _readings(line)}.values())
        choices.append(ways if number in touched else ways[:1])
    found = meaning_of(problem)
    return any(found in _meanings(choice) for choice in product(*choices))


def _carried_over(lines, number):
    """The lines with what is unfinished in this one carried over to the next."""
    line = lines[number - 1]
    cut = max((k + 1 for k, word in enumerate(line) if word.written == ";"), default=0)
    if not cut and line[-1].written not in (",", "+", "-", "*"):
        return lines
    rest = [Word(",", ",") if word.written == "," else word for word in line[cut:]]
    return [*lines[: number - 1], line[:cut], rest + lines[number], *lines[number + 1 :]]


def _meanings(readings):
    """The models of these lines. A variable is at least zero, unless it is free or a line of its
    own keeps it at or below zero, or above less; and such a line may be taken either way.
    """
    objectives = [each for each in readings if isinstance(each, tuple)]
    if len(objectives) != 1:
        return []
    (sense, costs), clauses = (
        objectives[0],
        [c for each in readings if isinstance(each, list) for c in each],
    )
    rows = [clause for clause in clauses if not isinstance(clause[0], str)]
    choices = [{name: (-inf, inf) for name, *_ in clauses if isinstance(name, str)}]
    for terms, lower, upper in rows:
        if len(terms) == 1 and (value := next(iter(terms.values()))):
            low, high = sorted((lower / value, upper / value))
            if -inf < low < 0 or high <= 0:
                choices += [each | dict.fromkeys(terms, (-inf, inf)) for each in choices]
    terms = {name: value for name, value in costs.items() if name}
    return [meaning(sense, terms, costs[""], rows, bounds) for bounds in choices]


def judge(seed):
    """How this seed's damaged model is read: `stated`, `warned`, `refused` or `misread`.

    It is `warned` if it is read otherwise, but only in lines that a warning names.
    """
    chance = random.Random(seed)
    lines, touched = damaged(typed_model(chance), chance)
    try:
        problem = simplexd.parse(text_of(lines))
    except simplexd.SimplexdError:
        return "refused"
    unfinished = [number for number in touched if 0 < number < len(lines) and lines[number - 1]]
    ways = [lines, *(_carried_over(lines, number) for number in unfinished)]
    if any(states(way, touched, problem) for way in ways):
        return "stated"
    named = {int(each) for each in re.findall(r"line (\d+)", " ".join(problem.warnings))}
    return "warned" if named & touched or states(lines, touched | named, problem) else "misread"
