"""From a run's outcome to the result that the caller gets, if the outcome can be proved."""

from __future__ import annotations

from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.model.errors import quote
from simplexd.model.problem import Problem
from simplexd.model.result import Basis, Certificate, Residuals, Result, Stats, Status
from simplexd.proof.certificates import farkas_proof, ray_proof
from simplexd.proof.verification import Verification
from simplexd.simplex.plan import Plan

_MESSAGES: dict[Status, str] = {
    "optimal": "The solution is optimal.",
    "infeasible": "No point satisfies all the constraints and bounds.",
    "unbounded": "The objective improves without limit along a feasible ray.",
    "iteration_limit": "The solve stopped at its iteration limit.",
    "time_limit": "The solve stopped at its time limit.",
    "numerical_error": "No verdict could be proved on the model; rescaling it may help.",
}


class Judge:
    """Holds each claim against the caller's own problem."""

    def __init__(self, problem: Problem, program: Program, plan: Plan) -> None:
        self._problem = problem
        self._program = program
        self._plan = plan
        self._sign = -1.0 if problem.sense == "max" else 1.0

    def crossed_bounds(self) -> Result | None:
        """The verdict on a problem in which some lower bound exceeds its upper."""
        if (column := self._program.crossed_variable()) >= 0:
            proof = Certificate("bounds", name=self._problem.variable_name(column), of="variable")
        elif (row := self._program.crossed_row()) >= 0:
            proof = Certificate("bounds", name=self._problem.constraint_name(row), of="constraint")
        else:
            return None
        result = self.unproved("infeasible", None)
        result.certificate = proof
        result.message = f"The lower bound of {proof.of} {quote(proof.name)} exceeds its upper."
        return result

    def prove(self, solution: Solution) -> Result | None:
        """The result, or None if the solution's status cannot be proved."""
        match solution.status:
            case "optimal":
                return self._optimal(solution)
            case "infeasible":
                return self._infeasible(solution)
            case "unbounded":
                return self._unbounded(solution)
            case "iteration_limit" | "time_limit" as status:
                return self._at_point(status, solution) or self.unproved(status, solution)
        return None

    def unproved(self, status: Status, solution: Solution | None) -> Result:
        """A result that claims nothing but the basis."""
        problem = self._problem
        result = Result(
            status=status,
            message=_MESSAGES[status],
            stats=Stats(0, 0, 0.0, "none", "none"),
            variable_names=problem.variable_names,
            constraint_names=problem.constraint_names,
        )
        if solution is not None:
            states = solution.named_states()
            result.basis = Basis(*states, problem.variable_names, problem.constraint_names)
        return result

    def _optimal(self, solution: Solution) -> Result | None:
        check = Verification(self._program, solution)
        if not check.is_optimal(self._plan.feasibility_tolerance, self._plan.optimality_tolerance):
            return None
        result = self._with_point("optimal", solution, check)
        result.duals = solution.duals(self._sign)
        result.reduced_costs = solution.reduced_costs(self._sign)
        result.residuals = Residuals(check.primal, check.dual, self._sign * check.gap + 0.0)
        return result

    def _infeasible(self, solution: Solution) -> Result | None:
        vector = farkas_proof(self._problem, solution.duals(1.0))
        if vector is None:
            return None
        result = self.unproved("infeasible", solution)
        result.certificate = Certificate("farkas", vector)
        return result

    def _unbounded(self, solution: Solution) -> Result | None:
        ray = ray_proof(self._problem, solution.direction())
        result = None if ray is None else self._at_point("unbounded", solution)
        if result is not None:
            result.objective = None
            result.certificate = Certificate("ray", ray)
        return result

    def _at_point(self, status: Status, solution: Solution) -> Result | None:
        check = Verification(self._program, solution)
        if not check.is_feasible(self._plan.feasibility_tolerance):
            return None
        result = self._with_point(status, solution, check)
        result.residuals = Residuals(check.primal)
        return result

    def _with_point(self, status: Status, solution: Solution, check: Verification) -> Result:
        result = self.unproved(status, solution)
        result.objective = self._sign * check.objective + 0.0
        result.solution = solution.values()
        result.activities = solution.activities()
        return result
