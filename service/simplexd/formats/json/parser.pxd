cdef long long _count_keys(object value) except -1
