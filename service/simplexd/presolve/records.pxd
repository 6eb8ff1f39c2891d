cimport cython
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Doubles, Storage
from simplexd.presolve.packed_matrix cimport PackedMatrix

@cython.final
cdef class Records(Storage):
    cdef Py_ssize_t count, capacity
    cdef Doubles numbers

    cdef void reserve(self, Py_ssize_t more)
    cdef void push(self, double number) noexcept nogil
    cdef double pop(self) noexcept nogil
    cdef int pop_index(self) noexcept nogil
    cdef void push_vector(self, PackedMatrix vectors, int major, int left_out) noexcept nogil
    cdef double pop_dot(self, Doubles dense) noexcept nogil
    cdef void pop_vector(self, SparseVector major) noexcept nogil
