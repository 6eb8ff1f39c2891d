"""The primal simplex method, with its phase 1, pricing, ratio test and anti-cycling rules."""
