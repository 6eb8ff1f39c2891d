from simplexd.linalg.arithmetic cimport one_if
from simplexd.linalg.memory cimport Doubles
from simplexd.simplex.pricing.weighted cimport WeightedRule
from simplexd.simplex.primal_ratio cimport PrimalRatioTest
from simplexd.simplex.states cimport BASIC
from simplexd.simplex.vertex cimport Vertex

cdef double LARGEST_ERROR

cdef class Devex(WeightedRule):
    cdef Doubles in_reference

    cdef void _choose_reference(self) noexcept nogil
    cdef void restart(self)
    cdef void before_exchange(self, int position, int entering, double pivot) noexcept nogil
