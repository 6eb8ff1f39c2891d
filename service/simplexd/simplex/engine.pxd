cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.program cimport Program
from simplexd.core.scaling cimport Scaling
from simplexd.core.solution cimport Solution
from simplexd.core.statuses cimport INFEASIBLE, NUMERICAL_ERROR, OPTIMAL, TIME_LIMIT, UNBOUNDED
from simplexd.simplex.checkpoints cimport RunState
from simplexd.simplex.dual.method cimport Dual
from simplexd.simplex.events cimport BREAKDOWN, NO_CANDIDATE, NO_PIVOT
from simplexd.simplex.primal.method cimport Primal
from simplexd.simplex.state.readout cimport write_duals, write_farkas_row, write_point, write_ray
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.vertex cimport Vertex

cdef double CLEAN_UP_TOLERANCE, LARGEST_FOR_DOUBLES

cpdef bint suits_doubles(Program program) except -1

@cython.final
cdef class Engine:
    cdef readonly object plan
    cdef Monitor monitor
    cdef Vertex vertex
    cdef Solution solution
    cdef Primal primal
    cdef Dual dual
    cdef str first_phase1
    cdef long long solves
    cdef int status
    cdef bint is_at_solution, is_cleaning_up
    cdef readonly object awaited
    cdef readonly bint is_at_optimum

    cdef void take_matrix(self, Program program, Scaling scaling)
    cpdef load(self, Program program)
    cpdef follow(self, object plan)
    cpdef bint holds(self, Program program)
    @cython.locals(run=RunState)
    cpdef object checkpoint(self)
    @cython.locals(run=RunState)
    cpdef bint start_from(self, object checkpoint) except -1
    cpdef Solution present_basis(self)
    cpdef Solution solve(self, Solution start)
    cdef bint holds_factors_of(self, Solution solution) noexcept
    cpdef adopt_solution(self, Solution solution)
    cdef void set_basis(self, Solution start)
    cdef void reset(self)
    cpdef Solution clean_up(self)
    cdef Solution _solve(self, Solution start)
    cdef void _run_from(self, Solution start)
    @cython.locals(run=RunState)
    cdef void _go_on_from(self, object checkpoint)
    cdef str _faster_method(self, bint is_warm)
    cdef str _phase_one(self)
    @cython.locals(dual=Dual)
    cdef void _run_dual(self, bint with_phase_one)
    @cython.locals(primal=Primal)
    cdef void _run_primal(self, str pivot_rule, str phase1)
    cdef void _finish(self, int status)
    cdef void _set_status(self, int status)
    cdef void _finish_out_of_time(self)
