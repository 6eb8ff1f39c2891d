"""The thresholds that the primal and the dual simplex share. All apply to the scaled program."""

# A step no longer than this is degenerate. It is a thousandth of the default tolerances, and well
# above the round-off of values near 1.
DEGENERATE = 1e-10

# Two ratios this close, relative to their size, are one number to a hand calculation. It allows
# for the round-off of some tens of pivots.
SAME_RATIO = 1e-11
# The same for two scores of a pricing rule, which are squares and so differ by more.
SAME_SCORE = 1e-10

# When ties are settled by index, a pivot below this share of the largest tied one is passed over.
# A textbook path skips only what is plainly round-off; other solves favour stability.
USABLE_SHARE_TEXTBOOK = 1e-5
USABLE_SHARE_HARRIS = 1e-2

# Stands for an infinite step in a ratio test, where a true infinity times zero would be NaN.
FAR = 1e100

# Devex takes a new reference set when a weight overstates its edge by this factor: three, squared,
# as Forrest and Goldfarb (1992) advise for lengths.
DEVEX_ERROR = 9.0

# A ratio test takes a shorter step rather than a pivot below this share of one that it has passed.
STABLE_SHARE = 0.1
# Harris's test may use up this share of a tolerance. The rest is left for round-off.
HARRIS_SHARE = 0.5
# The same as SAME_RATIO for ratios near zero, where a relative test would tell nothing.
SAME_SMALL_RATIO = 0.1 * SAME_RATIO
