cimport cython
from simplexd.formats.body.tally cimport Tally, WordSet, extended, word_set
from simplexd.formats.body.text_gauge cimport TextGauge
from simplexd.native.arithmetic cimport one_if
from simplexd.native.memory cimport Doubles, Integers, Storage

cdef int IGNORED, PROBLEM, BATCH, COLUMN_LIST, SIDES, OTHER_SIDES, MATRIX, ENTRY_LIST, INDEX_LIST
cdef int TERMS, SHAPE, CONSTRAINT_LIST, TEXT, DENSE_ROW, CONSTRAINT, SLICE_BYTES
cdef WordSet KEYS

@cython.final
cdef class JsonGauge(Storage):
    cdef object limits
    cdef Tally tally
    cdef TextGauge text
    cdef Integers role, members
    cdef int most_depth, depth, key_kind
    cdef long long most_requests, line, sides, dense_rows, entries, requests, word
    cdef bint is_batch
    cdef long long offset
    cdef int cut_count, cut_room, cut_depth
    cdef Doubles cut
    cdef bint has_started, is_file, in_string, is_escaped, in_text, expects_member, in_mantissa

    @cython.locals(done=Py_ssize_t)
    cpdef measure(self, bytes data)
    cdef void _add_cut(self) noexcept nogil
    cdef void _attend(self)
    cdef void _take(self, int byte) noexcept nogil
    cdef void _take_in_string(self, int byte) noexcept nogil
    cdef void _take_token(self, int byte) noexcept nogil
    cdef void _open(self) noexcept nogil
    cdef bint _is_in_long_array(self) noexcept nogil
    cdef void _count_member(self, int first_byte) noexcept nogil
    cdef void _count_entry(self) noexcept nogil
    cdef void _count_key(self) noexcept nogil
