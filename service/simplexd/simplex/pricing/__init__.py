"""The pivot rules of the primal method. A new rule is one file and one line here."""

from simplexd.simplex.pricing.bland import Bland
from simplexd.simplex.pricing.devex import Devex
from simplexd.simplex.pricing.greatest_improvement import GreatestImprovement
from simplexd.simplex.pricing.multiple import MultiplePricing
from simplexd.simplex.pricing.partial import PartialPricing
from simplexd.simplex.pricing.random_edge import RandomEdge
from simplexd.simplex.pricing.rule import Rule
from simplexd.simplex.pricing.steepest_edge import SteepestEdge
from simplexd.simplex.pricing.weighted import WeightedRule

RULES: dict[str, type[Rule]] = {
    "dantzig": WeightedRule,
    "bland": Bland,
    "steepest_edge": SteepestEdge,
    "devex": Devex,
    "greatest_improvement": GreatestImprovement,
    "partial": PartialPricing,
    "multiple": MultiplePricing,
    "random": RandomEdge,
}
