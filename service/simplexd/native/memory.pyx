"""Storage on bare pointers. memory.py documents the methods."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.limits cimport INT_MAX
from libc.stdlib cimport calloc, free, malloc, realloc
from libc.string cimport memcpy, memset

cdef extern from *:
    """
    /* AddressSanitizer cannot see the arrays within a shared block unless it is told of them. */
    #ifdef __SANITIZE_ADDRESS__
    #include <sanitizer/asan_interface.h>
    #define forbid ASAN_POISON_MEMORY_REGION
    #define allow ASAN_UNPOISON_MEMORY_REGION
    #else
    #define forbid(start, size)
    #define allow(start, size)
    #endif
    """
    void forbid(void* start, size_t size)
    void allow(void* start, size_t size)

cdef enum:
    BLOCKS_AT_A_TIME = 8
    SMALL_ARRAY = 256  # bytes; a tiny solve makes some two hundred of these
    SHARED_BLOCK = 1000  # small enough for the allocator's per-thread cache


cdef Py_ssize_t byte_size(Py_ssize_t size, Py_ssize_t item_size) except -1:
    # Indices are 32-bit. One spare item keeps an empty array from being a null pointer.
    if not 0 <= size < INT_MAX:
        raise MemoryError(f"an array of {size} entries is past the solver's index range")
    return (size + 1) * item_size


cdef class Storage:
    def __dealloc__(self):
        for block in range(self._block_count):
            free(self._blocks[block])
        free(self._blocks)

    cdef void* _allocate(self, Py_ssize_t size, bint zeroed) except NULL:
        """Small arrays are cut from a shared block, each after a word that holds its size."""
        cdef Py_ssize_t needed = (size + 15) & ~7
        if size > SMALL_ARRAY:
            return self._own_block(size, zeroed)
        if needed > self._spare_size:
            self._spare = <char*>self._own_block(SHARED_BLOCK, False)
            self._spare_size = SHARED_BLOCK
            forbid(self._spare, SHARED_BLOCK)
        cdef char* array = self._spare + 8
        allow(self._spare, 8 + size)
        (<Py_ssize_t*>self._spare)[0] = size
        forbid(self._spare, 8)
        self._spare += needed
        self._spare_size -= needed
        return memset(array, 0, size) if zeroed else array

    cdef void* _own_block(self, Py_ssize_t size, bint zeroed) except NULL:
        cdef void* block
        if self._block_count % BLOCKS_AT_A_TIME == 0:
            block = realloc(self._blocks, (self._block_count + BLOCKS_AT_A_TIME) * sizeof(void*))
            if block == NULL:
                raise MemoryError
            self._blocks = <void**>block
        block = calloc(size, 1) if zeroed else malloc(size)
        if block == NULL:
            raise MemoryError
        self._blocks[self._block_count] = block
        self._block_count += 1
        return block

    cdef void* _resize(self, void* old, Py_ssize_t size) except NULL:
        cdef void* grown
        for block in range(self._block_count):
            if self._blocks[block] == old:
                grown = realloc(old, size)
                if grown == NULL:
                    raise MemoryError
                self._blocks[block] = grown
                return grown
        grown = self._allocate(size, False)  # the old one was cut from a shared block
        allow(<Py_ssize_t*>old - 1, 8)
        return memcpy(grown, old, min(size, (<Py_ssize_t*>old - 1)[0]))

    cdef void* _borrow(self, object array, int item_size) except? NULL:
        cdef Py_buffer view
        PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
        cdef void* data = view.buf
        cdef bint fits = view.itemsize == item_size
        PyBuffer_Release(&view)
        if not fits:
            raise TypeError(f"expected an array of {item_size}-byte items")
        if self._borrowed is None:
            self._borrowed = []
        self._borrowed.append(array)
        return data

    cdef Doubles doubles(self, Py_ssize_t size) except NULL:
        return <Doubles>self._allocate(byte_size(size, sizeof(double)), True)

    cdef Integers integers(self, Py_ssize_t size) except NULL:
        return <Integers>self._allocate(byte_size(size, sizeof(int)), True)

    cdef Words words(self, Py_ssize_t size) except NULL:
        return <Words>self._allocate(byte_size(size, sizeof(uint64_t)), True)

    cdef Doubles unset_doubles(self, Py_ssize_t size) except NULL:
        return <Doubles>self._allocate(byte_size(size, sizeof(double)), False)

    cdef Integers unset_integers(self, Py_ssize_t size) except NULL:
        return <Integers>self._allocate(byte_size(size, sizeof(int)), False)

    cdef Doubles resize_doubles(self, Doubles old, Py_ssize_t size) except NULL:
        return <Doubles>self._resize(old, byte_size(size, sizeof(double)))

    cdef Integers resize_integers(self, Integers old, Py_ssize_t size) except NULL:
        return <Integers>self._resize(old, byte_size(size, sizeof(int)))

    cdef Doubles borrow_doubles(self, object array) except? NULL:
        return <Doubles>self._borrow(array, sizeof(double))

    cdef Bytes borrow_bytes(self, bytes data) except? NULL:
        return <Bytes>self._borrow(data, 1)

    cdef Integers borrow_integers(self, object array) except? NULL:
        return <Integers>self._borrow(array, sizeof(int))
