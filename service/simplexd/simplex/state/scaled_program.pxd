cimport cython
from simplexd.core.program cimport Program
from simplexd.core.scaling cimport Scaling, nearest_power_of_two
from simplexd.linalg.matrix cimport ColumnMatrix
from simplexd.native.arithmetic cimport abs, binary_exponent, inf, power_of_two
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef int SCALING_PASSES
cdef double SMALLEST_TYPICAL, LARGEST_TYPICAL

cdef double _typical_size(Doubles first, Doubles second, int begin, int end) noexcept nogil
cdef double _into_range(double typical) noexcept nogil

@cython.final
cdef class ScaledProgram(Storage):
    cdef Program program
    cdef ColumnMatrix matrix
    cdef int rows, structurals, first_artificial, variables, most_variables, most_entries
    cdef Doubles cost, lower, upper, scale
    cdef Integers origin
    cdef double cost_scale
    cdef Scaling scaling
    cdef bint is_scaled

    cdef int _copy_matrix(self, ColumnMatrix original, WorkMeter meter) except -1 nogil
    cdef void load(self, Program program)
    cdef void load_bounds(self, int variable) noexcept nogil
    cdef void _scale_costs(self) noexcept nogil
    cdef void _scale_bounds(self) noexcept nogil
    cdef void replace_variable(
        self, int variable, double cost, double lower, double upper
    ) noexcept nogil
    cdef void fix_artificials(self) noexcept nogil
    cdef int end_artificial(self, int origin) noexcept nogil
