cimport cython
from simplexd.formats.text.buffer cimport TextBuffer
from simplexd.native.arithmetic cimport character_of

@cython.final
cdef class Scanner:
    cdef TextBuffer buffer
    cdef str kind
    cdef int length, place, start, end, line
    cdef bint starts_line, by_blanks, has_glued
    cdef double number

    cdef str text(self)
    @cython.locals(first=Py_UCS4, following=Py_UCS4, relation=Py_UCS4)
    cdef void advance(self)
    cdef Py_UCS4 _at(self, int place) noexcept
    cdef void _skip_blanks(self)
    cdef int _end_of_word(self, int place) noexcept
    cdef bint _takes_label(self) except -1
    cdef bint _takes_word(self) except -1
    cdef int _skip_digits(self, int place) noexcept
    cdef void _scan_number(self)
    cdef void _scan_name(self)
    cdef bint _finish_label(self) except -1
