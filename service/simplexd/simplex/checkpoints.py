"""Copying what a run of the simplex method has learnt into a checkpoint's arrays, and back.

A basis alone is a poor start. Without its edge weights the method prices badly for thousands of
pivots, and without the dual's shifted costs it has to find dual feasibility again.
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
    """Reads and writes the state of a run on a vertex, by variable."""

    @cython.annotation_typing(True)
    def __init__(self, vertex: Vertex) -> None:
        self.vertex = vertex
        self.size = vertex.scaled.first_artificial

    def signature(self) -> int:
        """A hash of where the matrix has its entries."""
        matrix = self.vertex.scaled.matrix
        total = self.size
        for column in range(self.vertex.scaled.structurals):
            for entry in range(matrix.start[column], matrix.start[column + 1]):
                total += scrambled(scrambled(column) % SIGNATURE_MODULUS + matrix.index[entry])
                total %= SIGNATURE_MODULUS
        return total

    def states(self) -> Indices:
        """The states as a Solution has them. A basic artificial variable leaves a gap."""
        array = np.empty(self.size, np.int32)
        states = self.borrow_integers(array)
        for variable in range(self.size):
            state = self.vertex.basis.state[variable]
            states[variable] = (
                state if variable < self.vertex.scaled.structurals else mirrored(state)
            )
        return array

    def shifts(self) -> Floats:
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
        """Shift the costs, and return a run with the weights, for the next one to take over."""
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
        """A run with the weights, for the next one to take over. Devex finds its own soon."""
        if checkpoint.rule != "steepest_edge":
            return None
        weights = self.borrow_doubles(checkpoint.weights)
        primal = Primal(self.vertex, checkpoint.rule, "composite", "none", None)
        primal.generation = self.vertex.basis.generation
        rule = cython.cast(WeightedRule, primal.rule)
        for variable in range(self.size):
            rule.weight[variable] = weights[variable]
        return primal
