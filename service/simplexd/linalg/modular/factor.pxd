cimport cython
from libc.stdint cimport uint64_t
from simplexd.linalg.lu.pivots cimport Pivots
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.linalg.modular.field cimport PrimeField
from simplexd.native.bits cimport bit, lowest_bit, word_count
from simplexd.native.marks cimport Marks
from simplexd.native.memory cimport Integers, Storage, Words
from simplexd.native.montgomery cimport modular_difference, montgomery_product
from simplexd.native.work cimport WorkMeter

cdef int MOST_ETAS

@cython.final
cdef class ModularFactor(Storage):
    cdef PrimeField field
    cdef ColumnMatrix matrix
    cdef WorkMeter meter
    cdef int size, count, inverted, lower_count
    cdef Py_ssize_t capacity
    cdef Integers basic, row_slot, start, middle, index, lower_slots
    cdef Words residues, pivot, value, work, products, pending
    cdef Marks touched
    cdef bint usable, is_singular

    cdef bint factorise(self, Integers basic, Pivots pivots) except -1
    @cython.locals(needed=Py_ssize_t)
    cdef void _make_room(self, Py_ssize_t expected)
    cdef int _eliminate_while_there_is_room(self) except -1 nogil
    @cython.locals(place=int)
    cdef bint _copies_column(self, int slot) noexcept nogil
    @cython.locals(first=int, earlier=int)
    cdef double _eliminate(self, int slot) noexcept nogil
    cdef int _touch(self, int reached, int slot) noexcept nogil
    cdef void _store_column(self, int slot) noexcept nogil
    cdef int _store_entries(self, int place, int end) noexcept nogil
    cdef void _invert_pivots(self) noexcept nogil
    cdef void add_column(self, int variable, uint64_t multiple, Words vector) noexcept nogil
    cdef uint64_t price(self, int variable, uint64_t cost, Words duals) noexcept nogil
    cdef void _subtract(self, uint64_t multiple, int begin, int end, Words vector) noexcept nogil
    cdef uint64_t _less_dot(self, uint64_t total, int begin, int end, Words vector) noexcept nogil
    cdef void ftran(self, Words vector) noexcept nogil
    cdef void btran(self, Words vector) noexcept nogil
    @cython.locals(is_thin=bint)
    cdef bint can_update(self, int times) noexcept nogil
    cdef void update(self, int slot, int variable, Words column)
