cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.program cimport Program, Solution
from simplexd.simplex.dual.method cimport Dual
from simplexd.simplex.events cimport BREAKDOWN, NO_CANDIDATE, NO_PIVOT, OUT_OF_TIME
from simplexd.simplex.primal.method cimport Primal
from simplexd.simplex.state.readout cimport write_duals, write_farkas_row, write_point, write_ray
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.vertex cimport Vertex

@cython.final
cdef class Engine:
    cdef object plan
    cdef readonly str method, pivot_rule
    cdef Vertex vertex
    cdef Solution solution

    cpdef Solution run(self, Solution start)
    cdef str _faster_method(self, bint is_warm)
    cdef void _run_dual(self)
    cdef void _run_primal(self, str pivot_rule, str phase1)
    cdef void _finish_early(self, int event)
    cdef void _finish(self, str status)
