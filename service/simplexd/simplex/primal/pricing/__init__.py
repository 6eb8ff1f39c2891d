"""The pivot rules of the primal method."""

from simplexd.simplex.primal.pricing.bland import Bland
from simplexd.simplex.primal.pricing.devex import Devex
from simplexd.simplex.primal.pricing.greatest_improvement import GreatestImprovement
from simplexd.simplex.primal.pricing.multiple import MultiplePricing
from simplexd.simplex.primal.pricing.partial import PartialPricing
from simplexd.simplex.primal.pricing.random_edge import RandomEdge
from simplexd.simplex.primal.pricing.rule import ColumnRule
from simplexd.simplex.primal.pricing.steepest_edge import SteepestEdge
from simplexd.simplex.primal.pricing.weighted import WeightedRule

COLUMN_RULES: dict[str, type[ColumnRule]] = {
    "dantzig": WeightedRule,
    "bland": Bland,
    "steepest_edge": SteepestEdge,
    "devex": Devex,
    "greatest_improvement": GreatestImprovement,
    "partial": PartialPricing,
    "multiple": MultiplePricing,
    "random": RandomEdge,
}
