from simplexd.core.monitor cimport Monitor
from simplexd.native.arithmetic cimport floor
from simplexd.native.atomic cimport add_shared, read_shared
from simplexd.native.memory cimport Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double FORWARDING_WORK

cdef class ForwardingMeter(WorkMeter):
    cdef Monitor monitor
    cdef bint is_attached
    cdef double passed
    cdef Storage storage
    cdef Integers cancelled

    cdef int pass_on(self, double total) except -1 nogil
    cdef void cancel(self) noexcept nogil
    cdef int look(self) except -1 nogil
