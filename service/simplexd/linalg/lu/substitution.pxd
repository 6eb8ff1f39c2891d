cimport cython
from simplexd.linalg.lu.triangle cimport Triangle
from simplexd.linalg.thresholds cimport NEGLIGIBLE
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport abs, one_if
from simplexd.native.bits cimport bit, bits_above, highest_bit, lowest_bit, word_count
from simplexd.native.memory cimport Doubles, Integers, Storage, Words

cdef double MARKED_ENTRY_WORK, MARKED_NONZERO_WORK

cdef double _marked_work(Py_ssize_t entries, Py_ssize_t nonzeros, int slots) noexcept nogil

@cython.final
cdef class Substitution(Storage):
    cdef Doubles value
    cdef Words marks
    cdef bint dense
    cdef double entries_read

    cdef void load(self, SparseVector vector, Integers slot_of) noexcept nogil
    cdef void forward_unit(self, Triangle triangle, int slots) noexcept nogil
    cdef void forward(
        self, Triangle triangle, Doubles inverse, int first, int slots, SparseVector copy
    ) noexcept nogil
    cdef void backward(
        self, Triangle triangle, Doubles inverse, Integers label, int slots, SparseVector result
    ) noexcept nogil
    cdef void _backward_densely(
        self, Triangle triangle, Doubles inverse, Integers label, int slots, SparseVector result
    ) noexcept nogil
    cdef void clear(self, int slots) noexcept nogil
    cdef void clear_marks(self, int slots) noexcept nogil
    cdef void list_nonzeros(self, Doubles inverse, int slots, SparseVector copy) noexcept nogil
