"""The presolve driver: it reduces a program, and maps the reduced program's solution back.

The presolve rules are applied repeatedly, until none of them finds a further reduction.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.core.monitor import Monitor
from simplexd.core.program import Program
from simplexd.core.solution import Solution
from simplexd.core.states import BASIC
from simplexd.native.arithmetic import one_if
from simplexd.native.bits import lowest_bit, word_count
from simplexd.native.memory import Storage
from simplexd.presolve.packed_matrix import PackedMatrix
from simplexd.presolve.records import PostsolveStack
from simplexd.presolve.rule import PresolveRule, state_for
from simplexd.presolve.rules import RULE_GROUPS
from simplexd.presolve.working import WorkingModel

TINY_ENTRIES = 200  # up to here, setting presolve up takes about as long as the whole solve
# Reductions that each enable one more, along a chain, would take quadratic time. So a rule may do
# this much work for each row, column and entry of the program, and is then left out.
RULE_BUDGET = 200.0
EXAMINING_WORK = 10.0  # the work of examining a row or column, beside a pass over its entries


def is_worth_presolving(program: Program) -> bool:
    """Whether presolve is likely to repay its time on this program.

    The answer is False only for a tiny model that has no row or column with fewer than three
    entries, no equation, and no variable with two finite bounds. Nearly all reductions need one of
    these features, and on so small a model merely searching for the remaining reductions takes
    nearly as long as the simplex method does.
    """
    if program.matrix.entries > TINY_ENTRIES or program.rows + program.columns > TINY_ENTRIES:
        return True
    scratch = Storage()
    row_length = scratch.integers(program.rows)
    for column in range(program.columns):
        first = program.matrix.start[column]
        end = program.matrix.start[column + 1]
        if end - first < 3 or program.upper[column] - program.lower[column] < inf:
            return True
        for entry in range(first, end):
            row_length[program.matrix.index[entry]] += 1
    for row in range(program.rows):
        if row_length[row] < 3 or program.row_lower[row] == program.row_upper[row]:
            return True
    return False


class Presolver(Storage):
    """Presolves a linear program, and postsolves the solution.

    `reduce` applies the presolve rules to make a smaller program. `restore` turns a solution of the
    smaller program into a solution of the original.
    """

    @cython.annotation_typing(True)
    def __init__(
        self,
        program: Program,
        monitor: Monitor,
        rule_groups: tuple[tuple[type[PresolveRule], ...], ...] = RULE_GROUPS,
    ) -> None:
        self.program = program
        self.monitor = monitor
        self.model = WorkingModel(program, monitor)
        self.stack = PostsolveStack(program.rows + program.columns)
        self.rules: list[PresolveRule] = []
        self.group_ends: list[int] = []
        for group in rule_groups:
            self.rules += [rule(self.model, self.stack) for rule in group]
            self.group_ends.append(len(self.rules))
        self.first_group_end = self.group_ends[0]
        self.place = 0
        self.reductions = 0
        self.budget = RULE_BUDGET * (program.rows + program.columns + program.matrix.entries)
        self.row_origin = self.unset_integers(program.rows)
        self.column_origin = self.unset_integers(program.columns)

    def reduce(self) -> Program | None:
        """Apply the presolve rules repeatedly, until none finds a further reduction.

        Return the reduced program, or None if no reduction was made at all.
        """
        group = 0
        while group < len(self.group_ends):
            self.monitor.check_in()
            before = self.reductions
            is_spent = False
            for number in range(self.group_ends[group - 1] if group else 0, self.group_ends[group]):
                # The rules of the first group build on each other, so all of them stop together.
                rule = self.rules[number]
                if group == 0 or rule.work < self.budget:
                    self._sweep(number)
                is_spent = is_spent or rule.work >= self.budget
            if group == 0 and is_spent:
                break
            group = group + 1 if self.reductions == before else 0
        return self._reduced_program() if self.reductions else None

    def _sweep(self, number: int) -> None:
        """Run one presolve rule on every row or column that has changed since that rule last ran.

        `number` is the rule's index in `self.rules`. The storage for the matrix and for the
        postsolve records is enlarged as needed.
        """
        rule = self.rules[number]
        self._tell_rules(rule.vectors)
        rule.prepare()
        rule.work += word_count(rule.vectors.count)
        self.model.activities.sweep += 1
        self.place = 0
        while True:
            self.stack.make_room()
            self.model.rows.reserve(self.model.room_for_fill())
            self.model.columns.reserve(self.model.room_for_fill())
            with cython.nogil:
                finished = self._examine_pending(rule, number)
            if finished:
                return

    def _tell_rules(self, vectors: PackedMatrix) -> None:
        """Queue the changed rows or columns of `vectors` for the presolve rules to examine again.

        They are added to the `pending` set of every rule that examines that kind (rows, or
        columns), and are then no longer marked as changed.
        """
        changed = vectors.changed
        words = word_count(vectors.count)
        anything = 0
        for place in range(words):
            anything |= one_if(changed[place] != 0)
        if not anything:
            return
        for rule in self.rules:
            if rule.vectors is vectors:
                for place in range(words):
                    rule.pending[place] |= changed[place]
        for place in range(words):
            changed[place] = 0

    def _examine_pending(self, rule: PresolveRule, number: int) -> bool:
        """Run a presolve rule on the rows or columns that are queued for it to examine.

        `number` is the rule's index. It is saved with each postsolve record, so that postsolve
        knows which rule must undo the reduction.

        Return False if the storage must be enlarged before going on. Return True if the queue is
        finished, or if the rule has used up the amount of computation that it is allowed.
        """
        pending = rule.pending
        removed = rule.vectors.removed
        length = rule.vectors.length
        recorded = self.stack.count
        for place in range(self.place, word_count(rule.vectors.count)):
            word = pending[place]
            work = 0.0
            while word:
                major = (place << 6) + lowest_bit(word)
                word &= word - 1
                work += EXAMINING_WORK + length[major]
                rule.work += EXAMINING_WORK + length[major]
                if rule.work >= self.budget and number >= self.first_group_end:
                    return True
                if removed[major] or not rule.examine(major):
                    continue
                self.reductions += 1
                if self.stack.count > recorded:
                    self.stack.push(number)
                    recorded = self.stack.count
                if not self._has_room():
                    pending[place] = word
                    self.place = place
                    self.monitor.count(work)
                    return False
            pending[place] = 0
            self.monitor.spend(work)
        return True

    def _has_room(self) -> bool:
        """Whether enough storage is allocated for the next presolve reduction, whatever its kind.

        Both the postsolve stack and the working matrix are checked.
        """
        fill = self.model.room_for_fill()
        return (
            self.stack.has_room()
            and self.model.rows.used + fill <= self.model.rows.capacity
            and self.model.columns.used + fill <= self.model.columns.capacity
        )

    def _reduced_program(self) -> Program:
        """Copy the remaining rows and columns into a program, and free the working matrix."""
        rows = self.model.rows
        columns = self.model.columns
        reduced = self.reduced_program = Program(rows.remaining, columns.remaining)
        reduced.reserve(self.model.entries)
        reduced.offset = self.model.offset
        new_row = self.unset_integers(rows.count)
        count = 0
        for row in range(rows.count):
            if not rows.removed[row]:
                new_row[row] = count
                self.row_origin[count] = row
                reduced.row_lower[count] = rows.lower[row]
                reduced.row_upper[count] = rows.upper[row]
                count += 1
        count = used = 0
        for column in range(columns.count):
            if not columns.removed[column]:
                self.column_origin[count] = column
                reduced.cost[count] = self.model.cost[column]
                reduced.lower[count] = columns.lower[column]
                reduced.upper[count] = columns.upper[column]
                first = columns.start[column]
                for entry in range(first, first + columns.length[column]):
                    reduced.matrix.index[used] = new_row[columns.index[entry]]
                    reduced.matrix.value[used] = columns.value[entry]
                    used += 1
                count += 1
                reduced.matrix.start[count] = used
        reduced.matrix.columns = count
        reduced.matrix.entries = used
        rows.release()
        columns.release()
        return reduced

    def kept_rows(self) -> list[int]:
        """The original index of each row of the reduced program."""
        return [self.row_origin[row] for row in range(self.model.rows.remaining)]

    def kept_columns(self) -> list[int]:
        """The original index of each column of the reduced program."""
        return [self.column_origin[column] for column in range(self.model.columns.remaining)]

    def restore(self, reduced: Solution) -> Solution:
        """Postsolve: map a solution of the reduced program back to the original program.

        Primal values, duals and Farkas vectors are mapped back, whether or not the solution has a
        basis. If the solution is unbounded, its basis is mapped back but its ray is not.
        """
        if reduced.status != "infeasible":
            return self._undo_all(reduced, reduced.has_basis)
        # A Farkas vector is a dual solution for costs of zero. Its weights on basic variables may
        # belong to bounds that came from a row, so it is restored by its signs, apart from the
        # basis.
        self.stack.cost_share = 0.0
        for column in range(reduced.columns):
            reduced.reduced[column] = -self.reduced_program.matrix.dot(column, reduced.dual)
        count = self.stack.count
        solution = self._undo_all(reduced, reduced.has_basis)
        self.stack.count = count
        farkas = self._undo_all(reduced, False)
        for row in range(solution.rows):
            solution.dual[row] = farkas.dual[row]
        return solution

    def _undo_all(self, reduced: Solution, has_basis: bool) -> Solution:
        """Turn `reduced`, a solution of the presolved program, into a solution of the original.

        The reductions are undone in reverse order, which empties the postsolve stack. `has_basis`
        says whether the basis states in `reduced` are to be treated as meaningful.
        """
        solution = Solution(self.program.rows, self.program.columns)
        solution.status = reduced.status
        solution.has_basis = has_basis
        solution.method = reduced.method
        solution.pivot_rule = reduced.pivot_rule
        rows = self.model.rows
        columns = self.model.columns
        for place in range(reduced.rows):
            row = self.row_origin[place]
            state = reduced.row_state[place]
            if state != BASIC and rows.lower[row] == rows.upper[row]:
                state = state_for(reduced.dual[place])
            solution.hold_row(row, state, reduced.dual[place])
        for place in range(reduced.columns):
            column = self.column_origin[place]
            state = reduced.column_state[place]
            if state != BASIC and columns.lower[column] == columns.upper[column]:
                state = state_for(reduced.reduced[place])
            solution.column_state[column] = state
            solution.value[column] = reduced.value[place]
            solution.reduced[column] = reduced.reduced[place]
        while self.stack.count > 0:
            rule = self.rules[self.stack.pop()]
            rule.undo(solution)
        return solution
