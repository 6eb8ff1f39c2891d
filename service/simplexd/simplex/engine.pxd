cimport cython
from simplexd.simplex.dual cimport Dual
from simplexd.simplex.events cimport BREAKDOWN, NO_CANDIDATE, NO_PIVOT, OUT_OF_TIME
from simplexd.simplex.form cimport Form
from simplexd.simplex.monitor cimport Monitor
from simplexd.simplex.primal cimport Primal
from simplexd.simplex.program cimport Program, Solution
from simplexd.simplex.readout cimport write_duals, write_farkas_row, write_point, write_ray
from simplexd.simplex.vertex cimport Vertex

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
