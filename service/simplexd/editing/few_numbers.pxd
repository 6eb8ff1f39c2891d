cimport cython

cdef int MOST_ENTRIES
cdef double LARGEST_PLAIN

@cython.locals(listed=list, given=list)
cpdef object with_few_numbers(object vector, object places, object numbers, double absent)
@cython.locals(is_plain=bint, is_scalar=bint)
cdef list _as_list(object given, Py_ssize_t count)
