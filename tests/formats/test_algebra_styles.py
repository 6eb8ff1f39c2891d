"""Random models, each printed in a random mix of the styles that books have."""

import random
from math import inf

import pytest

from tests.support.reading import assert_same_numbers, problem_of, read

NAMES = ["x1 x2 x3", "x y w", "A B C", "x_1 x_2 x_3", "oats milk rye", "i j k", "s t u"]
TITLES = ["", "Objective function:\n", "# week 3\n\n", "Let it = the number of doors\n"]
HEADS = ["max", "Maximize Z =", "max profit:", "Zmax =", "MAX =", "Find the maximum of P ="]
HEADINGS = ["", "subject to\n", "s.t. ", "Subject to the constraints:\n", "ST\n"]
BEFORE = ["", "", "{n}. ", "{n}) ", "({n}) ", "row {n}: ", "* ", "\u2022 "]
AFTER = ["", "", ",", ";", " ({n})", " ---({n})", " ... ({n})", " (2.{n})", " (Plant {n})", " # kg"]
RELATIONS = {"upper": ["<=", "\u2264", "=<", "<"], "lower": [">=", "\u2265"], "equal": ["="]}
SIGNS = {
    (0, inf): ["{} >= 0", "0 <= {}", "{} \u2265 0 (Sign restriction)", "{} nonnegative"],
    (-inf, inf): ["{} free", "{} unrestricted in sign", "({} is free)", "{} \u2208 R"],
    (-inf, 0): ["{} <= 0", "{} nonpositive"],
    (-2, 5): ["-2 <= {} <= 5", "5 >= {} >= -2"],
}


def printed(terms, chance):
    times, blank = chance.choice(["", " ", "*", " \u00b7 "]), chance.choice(["", " "])
    parts = [
        f"{'-+'[value > 0]}{blank}{f'{abs(value)}{times}' if abs(value) != 1 else ''}{name}"
        for name, value in terms.items()
    ]
    return blank.join(parts).removeprefix("+").strip()


def model_and_text(chance):
    names = chance.choice(NAMES).split()

    def terms(count):
        return {name: chance.choice([-3, -1, 1, 1, 2, 2.5, 12]) for name in names[:count]}

    objective, rows, lines = terms(3), [], []
    before, after = chance.choice(BEFORE), chance.choice(AFTER)
    for number in range(1, chance.randint(3, 5)):
        row, side = terms(chance.randint(2, 3)), chance.choice(list(RELATIONS))
        value = chance.choice([-4, 0, 1, 2, 3, 18, 0.5])
        rows.append({"terms": row, side: value})
        stated = f"{printed(row, chance)} {chance.choice(RELATIONS[side])} {value}"
        lines.append((before + stated + after).format(n=number))
    bounds = {name: chance.choice(list(SIGNS)) for name in names}
    lines += [chance.choice(SIGNS[pair]).format(name) for name, pair in bounds.items()]
    head = f"{chance.choice(TITLES)}{chance.choice(HEADS)} {printed(objective, chance)}\n"
    model = {"sense": "max", "objective": objective, "constraints": rows, "bounds": bounds}
    return model, head + chance.choice(HEADINGS) + "\n".join(lines)


@pytest.mark.parametrize("seed", range(4))
def test_the_style_does_not_change_the_model(seed):
    chance = random.Random(seed)
    for _ in range(150):
        model, text = model_and_text(chance)
        print(text)  # which a failure then shows
        assert_same_numbers(read(text), problem_of(model))
