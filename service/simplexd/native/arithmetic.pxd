from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

# Cython infers a Python object for the result of the builtin abs; with this one it infers a double.
cdef extern from "math.h" nogil:
    double abs "fabs" (double value)
    double floor(double value)
    double sqrt(double value)
    const double inf "INFINITY"
    const double nan "NAN"

cdef inline int one_if(bint condition) noexcept nogil:
    return condition

cdef inline int64_t whole_part(double number) noexcept nogil:
    return <int64_t>number

cdef inline Py_UCS4 character_of(unsigned char byte) noexcept nogil:
    return byte

cdef inline int binary_exponent(double number) noexcept nogil:
    cdef int64_t pattern
    memcpy(&pattern, &number, sizeof(double))
    return <int>(pattern >> 52) - 1023

cdef inline int scrambled(int64_t index) noexcept nogil:
    cdef uint64_t mixed = <uint64_t>(index + 1) * 0x9E3779B97F4A7C15ULL
    return <int>((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15ULL >> 33)

cdef inline double power_of_two(int exponent) noexcept nogil:
    cdef int64_t pattern = <int64_t>(exponent + 1023) << 52
    cdef double number
    memcpy(&number, &pattern, sizeof(double))
    return number

# Processors that came before the instruction must still run this code, so it is chosen at run time.
cdef extern from * nogil:
    """
    #if defined(__FP_FAST_FMA)
    #define has_fused_multiply() 1
    #define fused_multiply_subtract(first, second, third) __builtin_fma(first, second, -(third))
    #elif defined(__x86_64__)
    #define has_fused_multiply() __builtin_expect(!!__builtin_cpu_supports("fma"), 1)
    static inline double fused_multiply_subtract(double first, double second, double third) {
        __asm__ volatile("vfmsub231sd %2, %1, %0" : "+x"(third) : "x"(first), "x"(second));
        return third;
    }
    #else
    #define has_fused_multiply() 0
    #define fused_multiply_subtract(first, second, third) 0.0
    #endif
    """
    bint has_fused_multiply()
    double fused_multiply_subtract(double first, double second, double third)
