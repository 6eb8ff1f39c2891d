from simplexd.core.solution cimport Solution
from simplexd.core.states cimport BASIC, mirrored
from simplexd.native.arithmetic cimport abs
from simplexd.simplex.state.vertex cimport Vertex

cdef double SNAP

cpdef double objective(Vertex vertex)
cpdef int phase(Vertex vertex)
cpdef bint is_dual(Vertex vertex)
cpdef int variable_count(Vertex vertex)
cpdef tuple dense_form(Vertex vertex)
cpdef list basic_variables(Vertex vertex)
cpdef tuple last_step(Vertex vertex)
cpdef int artificial_origin(Vertex vertex, int artificial)
cdef void write_point(Vertex vertex, Solution solution)
cdef void write_duals(Vertex vertex, Solution solution)
cdef void write_farkas_row(Vertex vertex, double violation, Solution solution)
cdef void write_ray(Vertex vertex, Solution solution)
