from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from simplexd.native.memory cimport Doubles

cdef extern from *:
    """
    static void (*dgemm_)(
        const char*, const char*, int*, int*, int*, double*, double*, int*, double*, int*,
        double*, double*, int*);
    static void (*dsyrk_)(
        const char*, const char*, int*, int*, double*, double*, int*, double*, double*, int*);
    static void (*dgemv_)(
        const char*, int*, int*, double*, double*, int*, double*, int*, double*, double*, int*);
    #define BIND(name, pointer) (*(void**)&name = pointer)
    #define bind_gemm(pointer) BIND(dgemm_, pointer)
    #define bind_syrk(pointer) BIND(dsyrk_, pointer)
    #define bind_gemv(pointer) BIND(dgemv_, pointer)
    """
    void bind_gemm(void*)
    void bind_syrk(void*)
    void bind_gemv(void*)
    void dgemm_(
        const char*, const char*, int*, int*, int*, double*, double*, int*, double*, int*,
        double*, double*, int*) nogil
    void dsyrk_(
        const char*, const char*, int*, int*, double*, double*, int*, double*, double*, int*) nogil
    void dgemv_(
        const char*, int*, int*, double*, double*, int*, double*, int*, double*, double*, int*
    ) nogil

cdef inline void* _address(object capsule) except NULL:
    return PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))

cdef inline void bind_blas(dict routines):
    bind_gemm(_address(routines["dgemm"]))
    bind_syrk(_address(routines["dsyrk"]))
    bind_gemv(_address(routines["dgemv"]))

# Reading an operand's last entry costs nothing on bare pointers, and lets the bounds-checked build
# see all that BLAS will touch.
cdef inline double* _block(Doubles array, int at, int stride, int rows, int columns) noexcept nogil:
    cdef double* last = &array[at + stride * (columns - 1) + rows - 1]
    return &array[at]

cdef inline void gemm(
    int rows, int columns, int depth, Doubles a, int a_at, int a_stride, Doubles b, int b_stride,
    double keep, Doubles c, int c_at, int c_stride
) noexcept nogil:
    cdef double minus = -1.0
    dgemm_(
        "N", "T", &rows, &columns, &depth, &minus, _block(a, a_at, a_stride, rows, depth),
        &a_stride, _block(b, 0, b_stride, columns, depth), &b_stride, &keep,
        _block(c, c_at, c_stride, rows, columns), &c_stride)

cdef inline void syrk(int size, int depth, double factor, Doubles a, Doubles c) noexcept nogil:
    cdef double one = 1.0
    dsyrk_(
        "L", "N", &size, &depth, &factor, _block(a, 0, size, size, depth), &size, &one,
        _block(c, 0, size, size, size), &size)

cdef inline void gemv(
    bint transposed, int rows, int columns, double factor, Doubles a, int a_at, int a_stride,
    Doubles x, int x_at, Doubles y, int y_at
) noexcept nogil:
    cdef int step = 1
    cdef double one = 1.0
    dgemv_(
        "T" if transposed else "N", &rows, &columns, &factor,
        _block(a, a_at, a_stride, rows, columns), &a_stride,
        _block(x, x_at, 0, rows if transposed else columns, 1), &step, &one,
        _block(y, y_at, 0, columns if transposed else rows, 1), &step)
