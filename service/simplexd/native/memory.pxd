from libc.stdint cimport uint64_t

ctypedef double* Doubles
ctypedef int* Integers
ctypedef uint64_t* Words
ctypedef const unsigned char* Bytes

cdef class Storage:
    cdef void** _blocks
    cdef int _block_count
    cdef list _borrowed
    cdef char* _spare
    cdef Py_ssize_t _spare_size

    cdef void* _allocate(self, Py_ssize_t size, bint zeroed) except NULL
    cdef void* _own_block(self, Py_ssize_t size, bint zeroed) except NULL
    cdef void* _resize(self, void* old, Py_ssize_t size) except NULL
    cdef void* _borrow(self, object array, int item_size) except? NULL

    cdef Doubles doubles(self, Py_ssize_t size) except NULL
    cdef Integers integers(self, Py_ssize_t size) except NULL
    cdef Words words(self, Py_ssize_t size) except NULL
    cdef Doubles unset_doubles(self, Py_ssize_t size) except NULL
    cdef Integers unset_integers(self, Py_ssize_t size) except NULL
    cdef Doubles resize_doubles(self, Doubles old, Py_ssize_t size) except NULL
    cdef Integers resize_integers(self, Integers old, Py_ssize_t size) except NULL
    cdef Doubles borrow_doubles(self, object array) except? NULL
    cdef Bytes borrow_bytes(self, bytes data) except? NULL
    cdef Integers borrow_integers(self, object array) except? NULL
