from cpython.exc cimport PyErr_CheckSignals

cdef inline int run_signal_handlers() except -1:
    return PyErr_CheckSignals()
