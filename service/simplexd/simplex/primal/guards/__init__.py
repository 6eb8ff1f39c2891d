"""The anti-cycling rules of the primal simplex method."""

from simplexd.simplex.primal.guards.bland import BlandGuard
from simplexd.simplex.primal.guards.guard import Guard
from simplexd.simplex.primal.guards.lexicographic import LexicographicGuard
from simplexd.simplex.primal.guards.perturbation import PerturbationGuard

GUARDS: dict[str, type[Guard]] = {
    "none": Guard,
    "perturbation": PerturbationGuard,
    "lexicographic": LexicographicGuard,
    "bland": BlandGuard,
}
