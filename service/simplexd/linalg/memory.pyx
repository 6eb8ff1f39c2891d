"""Storage on bare pointers. memory.py documents the methods."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.limits cimport INT_MAX
from libc.stdlib cimport calloc, free, malloc, realloc

cdef enum:
    BLOCKS_AT_A_TIME = 32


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
        raise ValueError("only its owner can grow an array")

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
