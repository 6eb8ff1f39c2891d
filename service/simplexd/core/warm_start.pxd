cimport cython
from simplexd.core.solution cimport Solution
from simplexd.core.states cimport AT_LOWER, BASIC
from simplexd.native.memory cimport Storage

cdef dict STATE_CODES

@cython.locals(start=Solution)
cpdef Solution starting_states(object problem, object basis, list warnings)
@cython.locals(listed=list, owner=Storage)
cdef tuple _codes(object given, int size, object name_of, int missing)
