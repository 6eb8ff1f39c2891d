"""The presolve rules. Each module implements one reduction and its postsolve step."""

from simplexd.presolve.rule import PresolveRule
from simplexd.presolve.rules.dominated_column import DominatedColumn
from simplexd.presolve.rules.doubleton_equation import DoubletonEquation
from simplexd.presolve.rules.dual_fixing import DualFixing
from simplexd.presolve.rules.empty_column import EmptyColumn
from simplexd.presolve.rules.empty_row import EmptyRow
from simplexd.presolve.rules.fixed_column import FixedColumn
from simplexd.presolve.rules.forcing_row import ForcingRow
from simplexd.presolve.rules.free_singleton import FreeSingleton
from simplexd.presolve.rules.parallel_columns import ParallelColumns
from simplexd.presolve.rules.parallel_rows import ParallelRows
from simplexd.presolve.rules.redundant_row import RedundantRow
from simplexd.presolve.rules.singleton_row import SingletonRow
from simplexd.presolve.rules.slack_singleton import SlackSingleton
from simplexd.presolve.rules.substitution import FreeSubstitution

# A group runs only when those before it have nothing left to do, so the cheap and sure come first.
RULE_GROUPS: tuple[tuple[type[PresolveRule], ...], ...] = (
    (SingletonRow, RedundantRow, ForcingRow, FixedColumn, EmptyRow, EmptyColumn, DualFixing),
    (FreeSingleton, DoubletonEquation),
    (DominatedColumn, FreeSubstitution),
    (ParallelRows, ParallelColumns, SlackSingleton),
)
