cimport cython
from simplexd.core.program cimport Program
from simplexd.core.solution cimport Solution
from simplexd.core.statuses cimport OPTIMAL, TIME_LIMIT
from simplexd.native.arithmetic cimport inf
from simplexd.simplex.dual.method cimport Dual
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.events cimport NO_CANDIDATE
from simplexd.simplex.primal.method cimport Primal
from simplexd.simplex.state.cost_bound_update cimport CostBoundUpdate
from simplexd.simplex.state.vertex cimport Vertex

@cython.final
cdef class Reoptimiser:
    cdef Engine engine
    cdef Vertex vertex
    cdef CostBoundUpdate update
    cdef readonly str method, pivot_rule

    cpdef int run(self, Program program, Solution start, double most_work) except -1
    @cython.locals(has_violations=bint, has_gains=bint)
    cdef bint _updates_to_optimum(self, Program program) except -1
    @cython.locals(dual=Dual)
    cdef bint _run_dual(self) except -1
    @cython.locals(primal=Primal)
    cdef bint _run_primal(self) except -1
