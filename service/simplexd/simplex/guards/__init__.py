"""The primal method's guards against cycling. A new guard is one file and one line here."""

from simplexd.simplex.guards.bland import BlandGuard
from simplexd.simplex.guards.guard import Guard
from simplexd.simplex.guards.lexicographic import LexicographicGuard
from simplexd.simplex.guards.perturbation import PerturbationGuard

GUARDS: dict[str, type[Guard]] = {
    "none": Guard,
    "perturbation": PerturbationGuard,
    "lexicographic": LexicographicGuard,
    "bland": BlandGuard,
}
