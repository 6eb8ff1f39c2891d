cimport cython
from simplexd.formats.text.buffer cimport TextBuffer
from simplexd.native.arithmetic cimport character_of

@cython.final
cdef class Scanner:
    cdef TextBuffer buffer
    cdef Py_UCS4 kind
    cdef int length, place, start, end, previous_end, line
    cdef bint starts_line, by_blanks, has_glued, names_have_colons
    cdef double number

    cdef str text(self)
    cdef str keyword(self, bint follows_term)
    cdef bint is_at_infinity(self) except -1
    @cython.locals(is_first=bint, first=Py_UCS4, following=Py_UCS4, relation=Py_UCS4)
    cdef void advance(self)
    cdef Py_UCS4 _at(self, int place) noexcept
    @cython.locals(character=Py_UCS4)
    cdef void _skip_blanks(self)
    cdef int _end_of_word(self, int place) noexcept
    cdef bint _takes_label(self) except -1
    cdef bint _takes_word(self) except -1
    cdef int _skip_digits(self, int place) noexcept
    cdef void _scan_number(self)
    @cython.locals(character=Py_UCS4, opened=int)
    cdef void _scan_name(self)
    cdef bint _finish_label(self) except -1
