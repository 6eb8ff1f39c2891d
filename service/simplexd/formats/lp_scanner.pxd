cimport cython

@cython.final
cdef class Scanner:
    cdef str source, kind, text
    cdef Py_ssize_t length, place, start, line
    cdef bint starts_line
    cdef double number

    @cython.locals(first=Py_UCS4, following=Py_UCS4, relation=Py_UCS4)
    cdef void advance(self)
    cdef Py_UCS4 _at(self, Py_ssize_t place) noexcept
    cdef void _skip_blanks(self)
    cdef Py_ssize_t _skip_digits(self, Py_ssize_t place) noexcept
    cdef void _scan_number(self)
    cdef void _scan_name(self)
    cdef bint _finish_label(self) except -1
