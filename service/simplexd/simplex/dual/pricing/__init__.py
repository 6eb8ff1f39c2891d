"""The pivot rules of the dual method."""

from simplexd.simplex.dual.pricing.bland import DualBland
from simplexd.simplex.dual.pricing.devex import DualDevex
from simplexd.simplex.dual.pricing.random_row import RandomRow
from simplexd.simplex.dual.pricing.rule import RowRule
from simplexd.simplex.dual.pricing.steepest_edge import DualSteepestEdge

ROW_RULES: dict[str, type[RowRule]] = {
    "dantzig": RowRule,
    "bland": DualBland,
    "steepest_edge": DualSteepestEdge,
    "devex": DualDevex,
    "random": RandomRow,
}
