"""Storage on bare pointers. memory.py documents the methods."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.limits cimport INT_MAX
from libc.stdlib cimport calloc, free, malloc, realloc
from libc.string cimport memcpy, memset

cdef extern from *:
    """
    /* AddressSanitizer must see each array's own size, and its end of life. */
    #ifdef __SANITIZE_ADDRESS__
    #define LARGEST_KEPT 0
    #else
    #define LARGEST_KEPT (1 << 21)
    #endif
    """
    const Py_ssize_t LARGEST_KEPT
    int __builtin_clzll(unsigned long long number)

# A solve makes some four hundred arrays, and malloc and free would take a fifth of a small one. So
# freed blocks up to LARGEST_KEPT bytes are kept for reuse, in one list for each power of two. The
# lists are touched only with the GIL held.
cdef enum:
    SMALLEST_BLOCK = 64
    MOST_KEPT_BYTES = 32 << 20

cdef Block* kept[64]
cdef Py_ssize_t kept_bytes = 0


cdef inline int size_class(Py_ssize_t size) noexcept:
    """The least power of two that holds `size` bytes, as its exponent."""
    return 64 - __builtin_clzll((size - 1) | (SMALLEST_BLOCK - 1))


cdef inline Block* take_block(Py_ssize_t size, bint zeroed) except NULL:
    global kept_bytes
    cdef Block* block
    cdef Py_ssize_t room = size if size > LARGEST_KEPT else <Py_ssize_t>1 << size_class(size)
    if size <= LARGEST_KEPT and kept[size_class(size)] != NULL:
        block = kept[size_class(size)]
        kept[size_class(size)] = block.next
        kept_bytes -= room
        if zeroed:
            memset(block + 1, 0, size)
        return block
    block = <Block*>(calloc(sizeof(Block) + room, 1) if zeroed else malloc(sizeof(Block) + room))
    if block == NULL:
        raise MemoryError
    block.room = room
    return block


cdef inline void give_back(Block* block) noexcept:
    global kept_bytes
    if block.room > LARGEST_KEPT or kept_bytes + block.room > MOST_KEPT_BYTES:
        free(block)
        return
    block.next = kept[size_class(block.room)]
    kept[size_class(block.room)] = block
    kept_bytes += block.room


cdef Py_ssize_t byte_size(Py_ssize_t size, Py_ssize_t item_size) except -1:
    # Indices are 32-bit. One spare item keeps an empty array from being a null pointer.
    if not 0 <= size < INT_MAX:
        raise MemoryError(f"an array of {size} entries is past the solver's index range")
    return (size + 1) * item_size


cdef class Storage:
    def __dealloc__(self):
        cdef Block* block
        while self._blocks != NULL:
            block = self._blocks
            self._blocks = block.next
            give_back(block)

    cdef void* _allocate(self, Py_ssize_t size, bint zeroed) except NULL:
        cdef Block* block = take_block(size, zeroed)
        block.next = self._blocks
        self._blocks = block
        return block + 1

    cdef void* _resize(self, void* array, Py_ssize_t size) except NULL:
        cdef Block* old = <Block*>array - 1
        cdef Block* new
        cdef Block** link = &self._blocks
        if size <= old.room <= LARGEST_KEPT:
            return array
        while link[0] != old:
            link = &link[0].next
        if min(size, old.room) > LARGEST_KEPT:
            new = <Block*>realloc(old, sizeof(Block) + size)
            if new == NULL:
                raise MemoryError
            new.room = size
        else:
            new = take_block(size, False)
            new.next = old.next
            memcpy(new + 1, array, min(size, old.room))
            give_back(old)
        link[0] = new
        return new + 1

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

    cdef Words resize_words(self, Words old, Py_ssize_t size) except NULL:
        return <Words>self._resize(old, byte_size(size, sizeof(uint64_t)))

    cdef Doubles borrow_doubles(self, object array) except? NULL:
        return <Doubles>self._borrow(array, sizeof(double))

    cdef Bytes borrow_bytes(self, bytes data) except? NULL:
        return <Bytes>self._borrow(data, 1)

    cdef Integers borrow_integers(self, object array) except? NULL:
        return <Integers>self._borrow(array, sizeof(int))
