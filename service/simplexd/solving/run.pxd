cimport cython
from simplexd.core.monitor cimport Monitor
from simplexd.core.solution cimport Solution
from simplexd.simplex.engine cimport Engine

@cython.final
cdef class Run:
    cdef public object options, limits, stats, tracer, checkpointing
    cdef readonly Monitor monitor
    cdef readonly list warnings
    cdef object _problem, _watch, _path
    cdef bint _is_tracing
    cdef double _analyses_started

    cdef void trace(self, Engine engine)
    cdef void stop_tracing(self)
    cdef void close(self, object result)
    cdef void let_go(self)
    cdef void finish(self, object result)
