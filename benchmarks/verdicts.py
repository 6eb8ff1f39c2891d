"""Count the wrong verdicts of simplexd and of HiGHS on seeded LPs whose truth is known."""

import argparse
import json
from collections import Counter
from functools import partial

import highspy
import numpy as np

from tests.support.truth.families import FAMILIES, models_of
from tests.support.truth.grading import GRADES, by_simplexd, grade


def by_highs(model):
    """HiGHS's answer with its defaults, always from a cold start."""
    highs, n = highspy.Highs(), len(model.c)
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", 10.0)
    highs.addCols(n, model.c, model.low[:n], model.high[:n], 0, [], [], [])
    for row, low, high in zip(model.a, model.low[n:], model.high[n:], strict=True):
        if (
            highs.addRow(low, high, np.count_nonzero(row), row.nonzero()[0], row[row != 0]).name
            == "kError"
        ):
            return "refused", None
    highs.run()
    return highs.modelStatusToString(highs.getModelStatus()).lower(), highs.getObjectiveValue()


def show(name, counts):
    halves = ("".join(f"{count[g]:>10}" for g in GRADES) for count in counts)
    print(f"{name:19}" + " |".join(halves), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(FAMILIES))
    parser.add_argument("--count", type=int, default=500, help="models per family")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--options", type=json.loads, default={}, help="for simplexd, as JSON")
    args = parser.parse_args()
    solvers = [partial(by_simplexd, **args.options), by_highs]
    totals = [Counter() for _ in solvers]
    show("simplexd | HiGHS", [{g: g for g in GRADES}] * 2)
    for family in args.families:
        models = models_of(family, args.count, args.seed)
        counts = [Counter(grade(model, solve) for model in models) for solve in solvers]
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
        show(family, counts)
    show("all", totals)


if __name__ == "__main__":
    main()
