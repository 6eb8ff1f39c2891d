"""Saving the state of a simplex run to a checkpoint, and resuming the run from it.

A checkpoint holds the basis, the pricing weights (steepest edge or Devex), and any temporary cost
shifts that the dual simplex has made. The basis alone would be a poor start. Without the weights,
pricing would choose badly for thousands of pivots. Without the shifts, the dual simplex would have
to regain dual feasibility.
"""

from __future__ import annotations

import cython
import numpy as np

from simplexd.core.checkpoint import Checkpoint
from simplexd.core.states import mirrored
from simplexd.model.problem import Floats, Indices
from simplexd.native.arithmetic import scrambled
from simplexd.native.memory import Storage
from simplexd.simplex.dual.method import Dual
from simplexd.simplex.primal.method import Primal
from simplexd.simplex.primal.pricing.weighted import WeightedRule
from simplexd.simplex.state.vertex import Vertex

SIGNATURE_MODULUS = 2147483647


class RunState(Storage):
    """Converts the state of a simplex run to and from the arrays of a `Checkpoint`.

    The arrays are indexed by variable: the structural ones, and then the slacks.
    """

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.size = vertex.scaled.first_artificial

    def signature(self) -> int:
        """Return a hash of the constraint matrix's sparsity pattern."""
        matrix = self.vertex.scaled.matrix
        total = self.size
        for column in range(self.vertex.scaled.structurals):
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                total += scrambled(scrambled(column) % SIGNATURE_MODULUS + matrix.index[entry])
                total %= SIGNATURE_MODULUS
        return total

    def states(self) -> Indices:
        """Return the basis state (basic, at lower bound and so on) of each column, then each row.

        As in a `Solution`, a row's state refers to the row's activity, not to its slack. Artificial
        variables are left out, so if one is basic the result has fewer basic entries than there are
        rows.
        """
        array = np.empty(self.size, np.int32)
        states = self.borrow_integers(array)
        for variable in range(self.size):
            state = self.vertex.basis.state[variable]
            states[variable] = (
                state if variable < self.vertex.scaled.structurals else mirrored(state)
            )
        return array

    def shifts(self) -> Floats:
        """Return what the dual simplex has added to each scaled cost; all zero in a primal run."""
        array = np.zeros(self.size)
        shifts = self.borrow_doubles(array)
        if self.vertex.in_dual_method:
            for variable in range(self.size):
                shifts[variable] = (
                    self.vertex.costs.cost[variable] - self.vertex.scaled.cost[variable]
                )
        return array

    def dual_weights(self, dual: Dual) -> Floats:
        array = np.ones(self.size)
        weights = self.borrow_doubles(array)
        if dual.rule_name == "steepest_edge":
            for position in range(self.vertex.scaled.rows):
                weights[self.vertex.basis.basic[position]] = dual.rule.weight[position]
        return array

    def primal_weights(self, primal: Primal) -> Floats:
        array = np.ones(self.size)
        weights = self.borrow_doubles(array)
        if primal.rule_name == "steepest_edge":
            rule = cython.cast(WeightedRule, primal.rule)
            for variable in range(self.size):
                weights[variable] = rule.weight[variable]
        return array

    def revived_dual(self, checkpoint: Checkpoint) -> Dual:
        """Restore the dual simplex's cost shifts and pricing weights from a saved `checkpoint`.

        The cost shifts (temporary changes to the costs) are added to the current costs. The weights
        are returned inside a new `Dual` object, from which the next dual run takes its starting
        weights.
        """
        shifts = self.borrow_doubles(checkpoint.shifts)
        weights = self.borrow_doubles(checkpoint.weights)
        for variable in range(self.size):
            if shifts[variable] != 0.0:
                self.vertex.costs.shift(variable, shifts[variable])
        dual = Dual(self.vertex, checkpoint.rule, "none", None)
        for position in range(self.vertex.scaled.rows):
            dual.rule.weight[position] = weights[self.vertex.basis.basic[position]]
        return dual

    def revived_primal(self, checkpoint: Checkpoint) -> Primal | None:
        """Restore the primal simplex's steepest-edge weights from `checkpoint`, a saved run.

        The weights are returned inside a new `Primal` object, from which the next primal run takes
        its starting weights. Return None if the saved run used any other pricing rule.
        """
        # Devex weights are not restored, because Devex soon builds up good weights again.
        if checkpoint.rule != "steepest_edge":
            return None
        weights = self.borrow_doubles(checkpoint.weights)
        primal = Primal(self.vertex, checkpoint.rule, "composite", "none", None)
        primal.generation = self.vertex.basis.generation
        rule = cython.cast(WeightedRule, primal.rule)
        for variable in range(self.size):
            rule.weight[variable] = weights[variable]
        return primal
