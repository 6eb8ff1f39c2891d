cimport cython
from simplexd.core.program cimport Program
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

    @cython.locals(has_violations=bint, has_gains=bint)
    cpdef bint reaches_optimum_of(self, Program program) except -1
    @cython.locals(dual=Dual)
    cdef bint _run_dual(self) except -1
    @cython.locals(primal=Primal)
    cdef bint _run_primal(self) except -1
