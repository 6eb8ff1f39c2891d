cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.solution cimport Solution
from simplexd.interior.convergence cimport Convergence
from simplexd.interior.crossover.face cimport FacePoint
from simplexd.interior.crossover.guess cimport BasisGuess
from simplexd.interior.crossover.pushes cimport Pushes
from simplexd.interior.path cimport CentralPath
from simplexd.interior.forwarding_meter cimport ForwardingMeter
from simplexd.interior.standard_form cimport StandardForm
from simplexd.interior.symbolic cimport Symbolic, analyse
from simplexd.linalg.blas cimport bind_blas
from simplexd.native.arithmetic cimport inf
from simplexd.native.helper_task cimport HelperTask
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.state.scaled_program cimport ScaledProgram

cdef double WAIT_SECONDS

@cython.final
cdef class InteriorPoint:
    cdef Engine engine
    cdef Monitor monitor
    cdef double memory, ordering_work
    cdef object team, is_ordered, must_pause, has_paused, points, ahead
    cdef HelperTask helper_task
    cdef ForwardingMeter meter
    cdef StandardForm form
    cdef Symbolic symbolic
    cdef CentralPath path
    cdef Convergence convergence
    cdef int steps
    cdef bint is_over
    cdef readonly bint fits

    cpdef void keep_points(self, object points)
    cpdef void run_ahead(self)
    cpdef void go_ahead(self)
    @cython.locals(is_likely=bint)
    cpdef void note_forecast(self, double expected)
    cdef void _pause(self)
    cpdef void close(self)
    cpdef double iteration_work(self)
    @cython.locals(is_stopped=bint, is_at_basis=bint, solution=Solution)
    cpdef Solution solve(self, Solution start)
    cdef void _wait(self, object event)
    cdef void _order(self)
    cdef void _advance(self)
    @cython.locals(scaled=ScaledProgram)
    cdef object _present_point(self)
    @cython.locals(face=FacePoint)
    cdef bint _find_basis(self) except -1
    cdef void _follow_path(self)
    cdef void _report(self)
