cimport cython
from simplexd.core.states cimport AT_LOWER, AT_UPPER, BASIC
from simplexd.interior.crossover.face cimport FacePoint
from simplexd.native.arithmetic cimport abs, inf
from simplexd.native.heap cimport Heap
from simplexd.native.memory cimport Integers, Storage
from simplexd.simplex.state.basis cimport FactoredBasis
from simplexd.simplex.state.scaled_program cimport ScaledProgram
from simplexd.simplex.state.vertex cimport Vertex

cdef int CHECKED_PUSHES
cdef double PUSH_PIVOT, PUSH_SLACK, SAFE_PUSH_PIVOT, PUSH_WORK, PUSH_PASSES

@cython.final
cdef class Pushes(Storage):
    cdef Vertex vertex
    cdef FactoredBasis basis
    cdef ScaledProgram scaled
    cdef FacePoint face
    cdef Heap queue
    cdef Integers position
    cdef bint is_dual
    cdef double step

    cdef void run(self)
    cdef void _empty_queue(self)
    cdef int _take_basis(self) except -1 nogil
    cdef int _push_until_rebuild(self) except -1 nogil
    cdef bint _push_dual(self, int variable) noexcept nogil
    @cython.locals(is_safe=bint)
    cdef bint _prepares_update(self, int position, int entering, double pivot) noexcept nogil
    cdef bint _allows(self, int variable, double reduced) noexcept nogil
    cdef int _dual_ratio_test(self) noexcept nogil
    cdef bint _push_primal(self, int variable) noexcept nogil
    cdef double _nearer_bound(self, int variable) noexcept nogil
    cdef int _primal_ratio_test(self) noexcept nogil
    cdef double _excess(self, int entry) noexcept nogil
    cdef double _step_to_bound(self, int entry, double heading, double slack) noexcept nogil
    cdef void _exchange(self, int position, int entering) noexcept nogil
    @cython.locals(is_upper=bint)
    cdef void _write_states(self) noexcept nogil
