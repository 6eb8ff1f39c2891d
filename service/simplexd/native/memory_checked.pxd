# Takes the place of memory.pxd in the bounds-checked build.
from libc.stdint cimport uint64_t

ctypedef double[::1] Doubles
ctypedef int[::1] Integers
ctypedef uint64_t[::1] Words
ctypedef const unsigned char[::1] Bytes

cdef class Storage:
    cdef Doubles doubles(self, Py_ssize_t size)
    cdef Integers integers(self, Py_ssize_t size)
    cdef Words words(self, Py_ssize_t size)
    cdef Doubles unset_doubles(self, Py_ssize_t size)
    cdef Integers unset_integers(self, Py_ssize_t size)
    cdef Doubles resize_doubles(self, Doubles old, Py_ssize_t size)
    cdef Integers resize_integers(self, Integers old, Py_ssize_t size)
    cdef Words resize_words(self, Words old, Py_ssize_t size)
    cdef Doubles borrow_doubles(self, object array)
    cdef Bytes borrow_bytes(self, bytes data)
    cdef Integers borrow_integers(self, object array)
