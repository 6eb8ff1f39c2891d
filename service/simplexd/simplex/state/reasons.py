"""Codes that say why the simplex recomputed its values and reduced costs from the basis.

Such a recomputation is called a rebuild. The solve's statistics count the rebuilds for each reason,
in `stats.rebuilds`, using the names in REASON_NAMES. The file reasons.pxd declares the same codes
for Cython.
"""

# These also factorise the basis again.
NEW_BASIS = 0  # the start, or columns were swapped other than by a pivot
UPDATE_COST = 1  # the updates have slowed the solves by the cost of a factorisation
UPDATE_ROOM = 2  # the factors have no room for another update
PIVOT_MISMATCH = 3  # FTRAN and BTRAN disagree on the pivot
TINY_PIVOT = 4  # the pivot is too small to be believed from updated factors
DUAL_RESIDUAL = 5  # the duals leave basic variables a reduced cost
CERTIFICATE = 6  # a ray or a Farkas vector is about to be read off
SINGULAR = 7  # slacks have replaced the columns that found no pivot
# These keep the factors.
PHASE_END = 8  # the primal method changes its costs
CONFIRMATION = 9  # updated numbers offer no step, which fresh ones must confirm

REASON_NAMES = (
    "new_basis",
    "update_cost",
    "update_room",
    "pivot_mismatch",
    "tiny_pivot",
    "dual_residual",
    "certificate",
    "singular",
    "phase_end",
    "confirmation",
)
