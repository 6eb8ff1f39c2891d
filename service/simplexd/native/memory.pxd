from libc.stdint cimport uint64_t

ctypedef double* Doubles
ctypedef int* Integers
ctypedef uint64_t* Words
ctypedef const unsigned char* Bytes

# What precedes each array in memory.
cdef struct Block:
    Block* next
    Py_ssize_t room

cdef class Storage:
    cdef Block* _blocks
    cdef list _borrowed

    cdef void* _allocate(self, Py_ssize_t size, bint zeroed) except NULL
    cdef void* _resize(self, void* array, Py_ssize_t size) except NULL
    cdef void* _borrow(self, object array, int item_size) except? NULL

    cdef Doubles doubles(self, Py_ssize_t size) except NULL
    cdef Integers integers(self, Py_ssize_t size) except NULL
    cdef Words words(self, Py_ssize_t size) except NULL
    cdef Doubles unset_doubles(self, Py_ssize_t size) except NULL
    cdef Integers unset_integers(self, Py_ssize_t size) except NULL
    cdef Doubles resize_doubles(self, Doubles old, Py_ssize_t size) except NULL
    cdef Integers resize_integers(self, Integers old, Py_ssize_t size) except NULL
    cdef Words resize_words(self, Words old, Py_ssize_t size) except NULL
    cdef Doubles borrow_doubles(self, object array) except? NULL
    cdef Bytes borrow_bytes(self, bytes data) except? NULL
    cdef Integers borrow_integers(self, object array) except? NULL
