cimport cython
from simplexd.native.arithmetic cimport one_if, scrambled
from simplexd.native.memory cimport Bytes, Doubles, Integers, Storage, Words

cdef int EXACT_DIGITS, EXACT_POWER, FETCHED_AT_ONCE
cdef unsigned long long SEVEN_BYTES

@cython.locals(name=str, count=int, index=int)
cpdef tuple number_names(list mentions)

@cython.final
cdef class TextBuffer(Storage):
    cdef bytes encoded
    cdef Bytes data
    cdef int length
    cdef Doubles power

    cdef str text(self, int start, int end)
    cdef bint is_digit(self, int place) noexcept
    cdef double number(self, int start, int end, int line) except? -1.0

@cython.final
cdef class NameTable(Storage):
    cdef TextBuffer buffer
    cdef int count, mask, slot
    cdef unsigned long long key
    cdef Words slots
    cdef Integers start, end, homes

    @cython.locals(key=cython.ulonglong)
    cdef int find(self, int start, int end) noexcept
    cdef int number(self, int start, int end) except -1
    cdef void fetch(self, Integers starts, Integers ends, int first, int last) noexcept
    cdef str name(self, int number)
    cdef list names(self)
    @cython.locals(key=cython.ulonglong)
    cdef unsigned long long _key_of(self, int start, int end) noexcept
    cdef int _home(self, unsigned long long key) noexcept
    cdef bint _is(self, int number, int start, int end) noexcept
    cdef void _grow(self)
