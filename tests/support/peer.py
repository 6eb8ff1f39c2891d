"""HiGHS as the second opinion."""

import functools

import highspy
import numpy as np

from tests.support.models import random_problem

_STATUS = highspy.HighsModelStatus


def load(problem):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("threads", 1)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = problem.columns, problem.rows
    model.sense_ = getattr(highspy.ObjSense, "kMaximize" if problem.sense == "max" else "kMinimize")
    model.offset_ = problem.offset
    model.col_cost_, model.col_lower_, model.col_upper_ = problem.cost, problem.lower, problem.upper
    model.row_lower_, model.row_upper_ = problem.row_lower, problem.row_upper
    model.a_matrix_.start_ = problem.column_start
    model.a_matrix_.index_ = problem.row_index
    model.a_matrix_.value_ = problem.coefficients
    highs.passModel(model)
    return highs


def verdict(problem):
    """The status, and the objective if there is one."""
    if problem.columns == 0:  # HiGHS calls such a model empty without looking at its rows
        feasible = (problem.row_lower <= 0).all() and (problem.row_upper >= 0).all()
        return ("optimal", problem.offset) if feasible else ("infeasible", None)
    highs = load(problem)
    highs.run()
    if highs.getModelStatus() == _STATUS.kOptimal:
        return "optimal", highs.getObjectiveValue()
    # Its other statuses may leave the question open, and a solve without costs settles it.
    columns = np.arange(problem.columns, dtype=np.int32)
    highs.changeColsCost(problem.columns, columns, np.zeros(problem.columns))
    highs.clearSolver()
    highs.run()
    assert highs.getModelStatus() in (_STATUS.kOptimal, _STATUS.kInfeasible)
    return "unbounded" if highs.getModelStatus() == _STATUS.kOptimal else "infeasible", None


@functools.cache
def judged_problem(seed, family=None, size=9):
    problem = random_problem(seed, family, size)
    return problem, *verdict(problem)
