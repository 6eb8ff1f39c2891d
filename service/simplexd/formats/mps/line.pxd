cimport cython
from simplexd.formats.text.buffer cimport TextBuffer
from simplexd.formats.text.names cimport NameTable
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Integers, Storage

cdef int MOST_FIELDS, SERIAL_NUMBER, DOLLAR

cdef int code_of(bytes letters)

@cython.final
cdef class MpsLine(Storage):
    cdef TextBuffer buffer
    cdef int number, first, last, text_end, count, first_field
    cdef Integers start, end, field_at

    cdef bint advance(self) noexcept
    cdef void drop_serial_number(self)
    cdef void cut_by_position(self)
    cdef bint _drops_overlong_comment(self) noexcept
    cdef void drop_comment(self, NameTable names) noexcept
    cdef bint is_indented(self) noexcept
    cdef int initial(self, int field) noexcept
    cdef int code(self, int field) noexcept
    cdef str text(self, int field)
    cdef str text_from(self, int field)
    cdef double value(self, int field) except? -1.0
    cdef int find(self, int field, NameTable names) noexcept
    cdef int declared(self, int field, NameTable names, str kind) except -1
