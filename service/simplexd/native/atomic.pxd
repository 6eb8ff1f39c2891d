from simplexd.native.memory cimport Integers

cdef extern from "sched.h" nogil:
    int sched_yield()
    const int __ATOMIC_SEQ_CST
    int __atomic_load_n(int* place, int order)
    int __atomic_fetch_add(int* place, int amount, int order)

cdef inline int read_shared(Integers array, int index) noexcept nogil:
    return __atomic_load_n(&array[index], __ATOMIC_SEQ_CST)

cdef inline int add_shared(Integers array, int index) noexcept nogil:
    return __atomic_fetch_add(&array[index], 1, __ATOMIC_SEQ_CST)

cdef inline void yield_core() noexcept nogil:
    sched_yield()
