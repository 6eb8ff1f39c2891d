cimport cython
from simplexd.core.states cimport mirrored
from simplexd.native.arithmetic cimport scrambled
from simplexd.native.memory cimport Storage
from simplexd.simplex.dual.method cimport Dual
from simplexd.simplex.primal.method cimport Primal
from simplexd.simplex.primal.pricing.weighted cimport WeightedRule
from simplexd.simplex.state.vertex cimport Vertex

cdef long long SIGNATURE_MODULUS

@cython.final
cdef class RunState(Storage):
    cdef Vertex vertex
    cdef int size

    @cython.locals(total=cython.longlong)
    cdef long long signature(self) noexcept
    cdef object states(self)
    cdef object shifts(self)
    cdef object dual_weights(self, Dual dual)
    @cython.locals(rule=WeightedRule)
    cdef object primal_weights(self, Primal primal)
    @cython.locals(dual=Dual)
    cdef Dual revived_dual(self, object checkpoint)
    @cython.locals(primal=Primal, rule=WeightedRule)
    cdef Primal revived_primal(self, object checkpoint)
