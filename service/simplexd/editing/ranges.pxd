from simplexd.native.memory cimport Storage

cpdef int first_outside(object numbers, double low, double high)
cpdef bint are_indices(object numbers, int size)
cpdef int first_bad_bound(object numbers, double huge, double absent)
