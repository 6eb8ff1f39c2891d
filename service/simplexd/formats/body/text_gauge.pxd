cimport cython
from simplexd.formats.body.tally cimport Tally, WordSet, extended, word_set

cdef int START, MPS_OTHER, MPS_ROWS, MPS_COLUMNS, LP_OTHER, LP_ROWS, LP_FILLER
cdef WordSet SECTION_WORDS

@cython.final
cdef class TextGauge:
    cdef Tally tally
    cdef int section, first_kind, last_byte
    cdef long long fields, length, word, folded, first_word, previous_word
    cdef bint in_comment, is_number, has_terms

    cdef void take(self, int byte) noexcept nogil
    cdef bint _starts_comment(self, int byte) noexcept nogil
    cdef bint _continues_lp_word(self, int byte) noexcept nogil
    cdef void _end_word(self, int following) noexcept nogil
    cdef void _count_mps_field(self) noexcept nogil
    cdef void _count_lp_name(self, int kind) noexcept nogil
