cimport cython
from simplexd.linalg.lu.substitution cimport Substitution
from simplexd.linalg.thresholds cimport NEGLIGIBLE
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.bits cimport bit, bits_above, lowest_bit, word_count
from simplexd.native.memory cimport Doubles, Integers, Storage, Words

@cython.final
cdef class RowEtas(Storage):
    cdef int size, most_updates, count, chained
    cdef Py_ssize_t capacity
    cdef Integers start, index, owner, older, newest
    cdef Doubles value
    cdef Words used_slots

    cdef void reset(self, Py_ssize_t entries)
    cdef bint has_room(self, int entries) noexcept nogil
    cdef void append(self, SparseVector combination, double multiplier) noexcept nogil
    cdef int apply_by_rows(self, Substitution vector) noexcept nogil
    cdef int apply_by_columns(self, Substitution vector) noexcept nogil
    cdef void extend_chains(self) noexcept nogil
    cdef int apply_transposed(self, Substitution vector) noexcept nogil
