from simplexd.native.memory cimport Integers

cdef extern from "sched.h" nogil:
    int sched_yield()
    const int __ATOMIC_SEQ_CST
    int __atomic_load_n(int* place, int order)
    int __atomic_fetch_add(int* place, int amount, int order)
    void __atomic_store_n(int* place, int value, int order)
    bint __sync_bool_compare_and_swap(int* place, int expected, int value)

cdef extern from * nogil:
    """
    #if defined(__x86_64__) || defined(__i386__)
    #define relax_core() __builtin_ia32_pause()
    #else
    #define relax_core() ((void)0)
    #endif
    """
    void relax_core()

cdef inline int read_shared(Integers array, int index) noexcept nogil:
    return __atomic_load_n(&array[index], __ATOMIC_SEQ_CST)

cdef inline int add_shared(Integers array, int index) noexcept nogil:
    return __atomic_fetch_add(&array[index], 1, __ATOMIC_SEQ_CST)

cdef inline void yield_core() noexcept nogil:
    sched_yield()

cdef inline void write_shared(Integers array, int index, int value) noexcept nogil:
    __atomic_store_n(&array[index], value, __ATOMIC_SEQ_CST)

cdef inline bint swap_shared(Integers array, int index, int expected, int value) noexcept nogil:
    return __sync_bool_compare_and_swap(&array[index], expected, value)
