cimport cython
from simplexd.formats.text.buffer cimport TextBuffer
from simplexd.native.arithmetic cimport scrambled
from simplexd.native.memory cimport Integers, Storage, Words

cdef int FETCHED_AT_ONCE
cdef unsigned long long SEVEN_BYTES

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
