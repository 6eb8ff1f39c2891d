cimport cython
from simplexd.formats.lp.scanner cimport Scanner
from simplexd.formats.text.names cimport NameTable

@cython.locals(scanner=Scanner, names=NameTable, shape=list)
cpdef tuple survey(bytes text, bint by_blanks)
@cython.locals(is_in_objective=bint, is_operand=bint, is_after_relation=bint, follows_term=bint)
cdef void _walk(Scanner scanner, NameTable names, list shape)
cdef Py_UCS4 _letter(Scanner scanner, NameTable names) except? 0
cdef bint _is_odd(Scanner scanner) noexcept
