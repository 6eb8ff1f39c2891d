cimport cython
from simplexd.linalg.vector cimport SparseVector
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.presolve.packed_matrix cimport PackedMatrix

cdef int MOST_NUMBERS

@cython.final
cdef class PostsolveStack(Storage):
    cdef Py_ssize_t count, capacity, cursor, entries, entry_capacity, longest_vectors
    cdef bint is_reading
    cdef double cost_share
    cdef Doubles numbers, entry_value
    cdef Integers entry_index

    @cython.locals(has_room_for_vectors=bint)
    cdef bint has_room(self) noexcept nogil
    cdef void make_room(self)
    cdef void push(self, int number) noexcept nogil
    cdef int pop(self) noexcept nogil
    cdef double number(self, double field) noexcept nogil
    cdef int integer(self, int field) noexcept nogil
    cdef int save_vector(self, PackedMatrix vectors, int major, int left_out) noexcept nogil
    cdef double dot(self, int handle, Doubles dense) noexcept nogil
    cdef void load_vector(self, int handle, SparseVector vector) noexcept nogil

cdef class Record:
    cdef PostsolveStack stack

    cdef void transfer(self) noexcept nogil
    cdef void push(self) noexcept nogil
    cdef void pop(self) noexcept nogil
