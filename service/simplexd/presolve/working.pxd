cimport cython
from simplexd.core.program cimport Program
from simplexd.native.bits cimport bit
from simplexd.native.memory cimport Doubles, Storage
from simplexd.native.work cimport WorkMeter
from simplexd.presolve.activities cimport Activities
from simplexd.presolve.packed_matrix cimport PackedMatrix
from simplexd.presolve.round_off cimport difference

@cython.final
cdef class WorkingModel(Storage):
    cdef PackedMatrix rows, columns
    cdef Activities activities
    cdef Doubles cost
    cdef double offset
    cdef Py_ssize_t entries

    cdef Py_ssize_t room_for_fill(self) noexcept nogil
    cdef int _load(self, Program program, WorkMeter meter) except -1 nogil
    cdef bint is_equation(self, int row) noexcept nogil
    cdef void remove_row(self, int row) noexcept nogil
    cdef void remove_column(self, int column) noexcept nogil
    cdef void set_column_bounds(self, int column, double lower, double upper) noexcept nogil
    cdef void _touch_rows(self, int column) noexcept nogil
    cdef void set_row_bounds(self, int row, double lower, double upper) noexcept nogil
    cdef void shift_row(self, int row, double amount) noexcept nogil
    cdef void add_offset(self, double amount) noexcept nogil
    cdef void price_out(self, int row, double dual, double activity) noexcept nogil
    cdef int find(self, int row, int column) noexcept nogil
    cdef void subtract_entry(self, int row, int column, double amount) noexcept nogil
