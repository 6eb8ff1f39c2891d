cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.program cimport Program, program_of
from simplexd.core.solution cimport Solution
from simplexd.core.statuses cimport OPTIMAL
from simplexd.native.random_stream cimport RandomStream
from simplexd.proof.acceptance cimport needs_rationals
from simplexd.proof.incremental.verifier cimport IncrementalVerifier
from simplexd.simplex.engine cimport Engine
from simplexd.simplex.reoptimiser cimport Reoptimiser
from simplexd.solving.report cimport crossed_bounds_result, result_of
from simplexd.solving.run cimport Run

cdef double PATIENCE, LEAST_PATIENCE

@cython.final
cdef class Solver:
    cdef public object problem, plan, verdict
    cdef public Solution basis
    cdef readonly Program program
    cdef readonly Monitor monitor
    cdef readonly long long pivots
    cdef object _edition, _loaded, _zeros
    cdef double _patience
    cdef RandomStream _random
    cdef Run _run
    cdef Engine _engine
    cdef Reoptimiser _reoptimiser
    cdef IncrementalVerifier _incremental

    cpdef load(self, object variant)
    cpdef object report(self, object verdict)
    cdef void _use_engine(self, Engine engine)
    @cython.locals(fork=Solver)
    cdef Solver _fork(self)
    cdef Solution _prepare(self, object options, bint starts_afresh)
    cdef object _find_result(self, Solution start, bint exact, bint chooses_method, bint may_reoptimise)
    cdef bint _is_ready_to_reoptimise(self, Engine engine) except -1
    cdef object _reoptimise(self, Engine engine, Solution start)
