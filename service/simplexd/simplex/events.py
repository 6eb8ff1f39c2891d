"""Why an iteration loop stopped. events.pxd holds the compiled twins."""

CONTINUE = 0  # it did not
CHECK_IN = 1  # time to look at the clock, report progress or trace a step
REBUILD = 2  # the factors are due, or in doubt, or the phase is over
NO_CANDIDATE = 3  # pricing found nothing to improve
NO_PIVOT = 4  # the ratio test found nothing to stop the step
OUT_OF_ITERATIONS = 5
OUT_OF_TIME = 6
BREAKDOWN = 7  # the basis keeps turning singular
