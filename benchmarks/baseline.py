"""The service that a user would write instead: FastAPI, pydantic and highspy."""

from typing import Literal

import highspy
import numpy as np
from fastapi import FastAPI
from pydantic import BaseModel

app = FastAPI()


class Model(BaseModel):
    sense: Literal["min", "max"] = "min"
    c: list[float]
    A_ub: list[list[float]]
    b_ub: list[float]


class Request(BaseModel):
    problem: Model


class Reply(BaseModel):
    status: str
    objective: float
    solution: list[float]
    duals: list[float]


@app.post("/v1/solve")
async def solve(request: Request) -> Reply:
    """Not in a thread, which for a model this small is the faster of the two ways."""
    given = request.problem
    matrix = np.array(given.A_ub)
    rows, columns = matrix.shape
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = rows, columns
    model.sense_ = (
        highspy.ObjSense.kMaximize if given.sense == "max" else highspy.ObjSense.kMinimize
    )
    model.col_cost_, model.col_lower_, model.col_upper_ = given.c, [0] * columns, [np.inf] * columns
    model.row_lower_, model.row_upper_ = [-np.inf] * rows, given.b_ub
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = range(0, rows * columns + 1, columns)
    model.a_matrix_.index_ = list(range(columns)) * rows
    model.a_matrix_.value_ = matrix.ravel()
    highs.passModel(model)
    highs.run()
    solution = highs.getSolution()
    return Reply(
        status=highs.modelStatusToString(highs.getModelStatus()),
        objective=highs.getObjectiveValue(),
        solution=solution.col_value,
        duals=solution.row_dual,
    )
