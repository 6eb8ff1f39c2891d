cimport cython
from simplexd.linalg.cholesky.graph cimport Graph
from simplexd.native.arithmetic cimport sqrt
from simplexd.native.memory cimport Doubles, Integers, Storage
from simplexd.native.work cimport WorkMeter

cdef double CROWDED_DEGREE, LIST_ENTRY_WORK, NODE_UPDATE_WORK

@cython.final
cdef class Buckets(Storage):
    cdef int size, lowest
    cdef Integers first, following, preceding

    cdef void insert(self, int node, int score) noexcept nogil
    cdef void remove(self, int node) noexcept nogil
    cdef int pop(self) noexcept nogil

@cython.final
cdef class MinimumFill(Storage):
    cdef Graph graph
    cdef WorkMeter meter
    cdef int size, capacity, used, ordered, waiting
    cdef Integers pool, spare_pool, start, length, elements, weight, degree, next_member
    cdef Integers last_member, hash, hash_first, hash_next, order
    cdef Doubles outside
    cdef double stamp, visited, entries
    cdef Buckets buckets

    cdef bint run(self, double most_entries) except -1 nogil
    cdef int _load(self) except -1 nogil
    cdef void _compact(self) noexcept nogil
    cdef void _emit(self, int node) noexcept nogil
    cdef void _form_element(self, int pivot) noexcept nogil
    cdef void _collect(self, int pivot, int first, int end) noexcept nogil
    cdef void _absorb(self, int element) noexcept nogil
    cdef void _measure_elements(self, int pivot) noexcept nogil
    cdef void _update_nodes(self, int pivot) noexcept nogil
    cdef void _merge_twins(self, int pivot) noexcept nogil
    cdef void _merge_into(self, int node) noexcept nogil
    cdef bint _is_stamped(self, int node) noexcept nogil
    cdef void _rescore(self, int pivot) noexcept nogil

cdef int abs_weight(int weight) noexcept nogil
