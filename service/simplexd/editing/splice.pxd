cimport cython
from simplexd.native.arithmetic cimport abs, inf, one_if
from simplexd.native.memory cimport Storage

@cython.locals(views=Storage, width=int, used=int, given=int, old=int)
cpdef object spliced_matrix(
    object problem, object rows, object columns, object values, bint adds_up
)
