cimport cython
from simplexd.native.arithmetic cimport one_if, scrambled
from simplexd.native.memory cimport Integers, Storage, Words

cdef int MOST_WAITING

cdef long long extended(long long word, int byte) noexcept nogil
@cython.locals(word=cython.longlong)
cdef long long hash_of(bytes text)
cdef WordSet word_set(dict kinds)

@cython.final
cdef class WordSet(Storage):
    cdef int count, mask
    cdef Words word
    cdef Integers kind

    cdef int room(self) noexcept nogil
    cdef bint is_crowded(self) noexcept nogil
    cdef WordSet grown(self)
    cdef int touch(self, long long word) noexcept nogil
    cdef int _home(self, unsigned long long word) noexcept nogil
    cdef int _slot(self, unsigned long long word) noexcept nogil
    cdef void add(self, long long word, int kind) noexcept nogil
    cdef int kind_of(self, long long word) noexcept nogil

@cython.final
cdef class Tally(Storage):
    cdef object limits
    cdef long long most_rows, most_columns, most_nonzeros, rows, columns, nonzeros
    cdef WordSet variables, row_names
    cdef Words waiting
    cdef int waiting_count, touched
    cdef bint needs_attention

    cdef void reach_rows(self, long long count) noexcept nogil
    cdef void reach_columns(self, long long count) noexcept nogil
    cdef void reach_nonzeros(self, long long count) noexcept nogil
    cdef void add_variable(self, long long word) noexcept nogil
    cdef void add_row(self, long long word) noexcept nogil
    cdef void attend(self, long long line)
