"""Codes for the outcome of one simplex iteration, such as "no variable can improve the objective".

The file events.pxd declares the same codes for Cython.
"""

CONTINUE = 0  # the next iteration can follow
REBUILD = 1  # the factors are due, or in doubt, or the phase is over
NO_CANDIDATE = 2  # pricing found nothing to improve
NO_PIVOT = 3  # the ratio test found nothing to stop the step
SPENT = 4  # the monitor allows no more iterations or work
BREAKDOWN = 5  # the basis keeps turning singular, or the method goes in circles
