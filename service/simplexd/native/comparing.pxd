from libc.string cimport memcmp
from simplexd.native.memory cimport Doubles, Integers

# Blocks of 64 are passed over by memcmp, which uses the widest instructions that the processor has.
cdef inline int next_difference(
    Doubles first, Doubles second, int shift, int begin, int end
) noexcept nogil:
    cdef int last
    while begin < end:
        last = min(begin + 64, end)
        if memcmp(&first[begin], &second[shift + begin], (last - begin) * sizeof(double)) != 0:
            for begin in range(begin, last):
                if first[begin] != second[shift + begin]:
                    return begin
        begin = last
    return end

cdef inline int next_integer_difference(
    Integers first, Integers second, int begin, int end
) noexcept nogil:
    cdef int last
    while begin < end:
        last = min(begin + 64, end)
        if memcmp(&first[begin], &second[begin], (last - begin) * sizeof(int)) != 0:
            for begin in range(begin, last):
                if first[begin] != second[begin]:
                    return begin
        begin = last
    return end
